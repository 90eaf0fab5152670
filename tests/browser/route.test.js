const { createServer } = require("node:http");
const { gzipSync } = require("node:zlib");
const { buildSync } = require("esbuild");
const { chromium } = require("@playwright/test");
const { launchOptions } = require("../support/chromium");
const { Project } = require("../support/project");

// A Node built-in anywhere in the entry would fail this build.
const [{ text: bundle }] = buildSync({
  stdin: { contents: `export * from "mock-console-kit/route";`, resolveDir: new Project({}).dir },
  bundle: true,
  minify: true,
  format: "esm",
  platform: "browser",
  write: false,
}).outputFiles;

const PAGES = {
  "/": `<link rel="icon" href="data:,"><script src="/vendor/loud.js"></script><script src="/app.js"></script>
    <script type="module">window.kit = await import("/route.js");</script>`,
  "/route.js": bundle,
  "/vendor/loud.js": `function vendor(text) { console.warn(text); }`,
  "/app.js": `function app(text) { console.warn(text); }`,
};

let server;
let browser;

beforeAll(async () => {
  server = createServer(({ url }, response) => {
    response.setHeader(
      "content-type",
      url === "/" ? "text/html" : "text/javascript; charset=utf-8",
    );
    response.end(PAGES[url]);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  browser = await chromium.launch(launchOptions());
});

afterAll(async () => {
  await browser?.close();
  server?.close();
});

/** Runs a script in a fresh page. Returns its result, and what the real console received. */
async function inPage(script) {
  const page = await browser.newPage();
  const printed = [];
  page.on("console", (message) => printed.push(`${message.type()}: ${message.text()}`));
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  await page.waitForFunction("window.kit");
  const result = await page.evaluate(
    `(({ routeConsole, createMemoryConsole }) => { ${script} })(kit)`,
  );
  await page.close();
  return { result, printed };
}

test("the bundle is within 28 kB, minified and gzipped", () => {
  expect(gzipSync(bundle).length).toBeLessThanOrEqual(28_000);
});

test("mutes by script URL, and restores", async () => {
  const { result, printed } = await inPage(`
    const { warn } = console;
    const restore = routeConsole({ mute: [{ from: "/vendor/" }] });
    vendor("muted");
    app("shown");
    restore();
    vendor("back");
    return console.warn === warn;`);
  expect([result, printed]).toEqual([true, ["warning: shown", "warning: back"]]);
});

test("decorates and redacts, with %c still first in line", async () => {
  const { printed } = await inPage(`
    routeConsole({ prefix: { includeLevel: true }, redact: [/sk-\\w+/], hooks: [() => console.info("hook")] });
    console.log("%cstyled", "color: red", { key: "sk-a" });`);
  expect(printed).toEqual(["info: hook", "log: [LOG] %cstyled color: red {key: [REDACTED]}"]);
});

test("passes a browser's own objects as they are, unless they hold a secret", async () => {
  const { result } = await inPage(`
    const make = (text) => [
      new URL("https://x.test/?k=" + text),
      new Headers({ key: text }),
      new Request("https://x.test/?k=" + text),
      Object.assign(document.createElement("input"), { value: text }),
      new CustomEvent("sent", { detail: { text } }),
    ];
    let args;
    routeConsole({ redact: /sk-\\w+/, to: (call) => ({ args } = call) });
    const clean = [...make("plain"), document.body, window];
    console.log(...clean);
    const same = args.map((arg, index) => arg === clean[index]);
    console.log(...make("sk-a"));
    return { same, redacted: args };`);
  expect(result).toEqual({
    same: Array(7).fill(true),
    redacted: Array(5).fill("[REDACTED]"),
  });
});

test("is off while the localStorage key is true", async () => {
  const { printed } = await inPage(`
    routeConsole({ mute: true, debugKey: "debug" });
    console.log("muted");
    localStorage.setItem("debug", "true");
    console.log("shown");`);
  expect(printed).toEqual(["log: shown"]);
});

test("delivers to a memory console and to a function, and survives a fault", async () => {
  const { result, printed } = await inPage(`
    const memory = createMemoryConsole();
    let restore = routeConsole({ to: memory, redact: "secret" });
    console.group("g");
    console.log("%d items", 3, { a: "secret" });
    console.groupEnd();
    console.count();
    console.assert(false, "bad");
    restore();
    let file;
    routeConsole({ to(call) { file = call.location.file; throw new Error("broken"); } });
    app("kept");
    return [memory.stdout, memory.stderr, memory.calls.length, file];`);
  expect(result).toEqual([
    "g\n  3 items { a: '[REDACTED]' }\ndefault: 1\n",
    "Assertion failed: bad\n",
    4,
    expect.stringMatching(/\/app\.js$/),
  ]);
  expect(printed).toEqual([expect.stringContaining("the destination threw"), "warning: kept"]);
});
