const { inspect } = require("node:util");
const { createMemoryConsole } = require("../../src/entries/route");
const { useRoutes } = require("../support/routes");

const { route } = useRoutes();

test.each([
  [
    "a very deep object",
    () => Array.from({ length: 20_000 }).reduce((inner) => ({ inner, key: "sk-a" }), {}),
  ],
  [
    "an endless object",
    function endless() {
      return {
        key: "sk-a",
        get next() {
          return endless();
        },
      };
    },
  ],
])("%s is redacted", (_, make) => {
  const memory = createMemoryConsole();
  route({ redact: /sk-\w+/, to: memory });
  console.log(make());
  expect(memory.stdout).toContain("[REDACTED]");
  expect(inspect(memory.calls[0].args)).not.toContain("sk-");
});

test("a memory console stops at its limits, and says so", () => {
  const memory = createMemoryConsole();
  const line = "x".repeat(999);
  for (let i = 0; i < 10_005; i++) memory.log(line);
  expect([memory.calls.length, memory.stdout.slice(10_000_000)]).toEqual([
    10_000,
    "\n… (the memory console is full)\n",
  ]);
});
