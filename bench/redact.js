// Prints the milliseconds that redaction takes as its input grows tenfold.
const { createMemoryConsole, routeConsole } = require("mock-console-kit/route");

const INPUTS = {
  "characters, with no secret": (size) => "sk_ ".repeat(size / 4),
  "characters, all secrets": (size) => "sk_live_ab ".repeat(size / 11),
  "characters of JSON": (size) =>
    JSON.stringify(Array(Math.round(size / 21)).fill({ key: "sk_live_ab" })),
  "characters, in 100 strings": (size) => Array.from({ length: 100 }, () => "x".repeat(size / 100)),
};

for (const [name, make] of Object.entries(INPUTS)) {
  for (const size of [10_000, 100_000, 1_000_000]) {
    const input = make(size);
    const restore = routeConsole({ to: createMemoryConsole(), redact: [/sk_live_\w+/] });
    const times = Array.from({ length: 9 }, () => {
      const start = performance.now();
      console.log(input);
      return performance.now() - start;
    });
    restore();
    console.log(
      `  ${`${size} ${name}`.padEnd(36)} ${times.sort((a, b) => a - b)[4].toFixed(2)} ms`,
    );
  }
}
