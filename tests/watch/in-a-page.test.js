// The watch where there is no process and no file system. Real browsers are in tests/browser.
const { platform } = require("../../src/platform/platform");
const { failOnConsolePolicy } = require("../../src/watch/fail-on-console");
const { useScriptedRuns } = require("../support/scripted-run");
const { useTerminal } = require("../support/terminal");

const start = useScriptedRuns();
useTerminal();

beforeEach(() => {
  jest.replaceProperty(platform, "hasProcess", false);
  jest.replaceProperty(platform, "files", undefined);
  const window = new EventTarget();
  const { prototype } = EventTarget;
  for (const name of ["addEventListener", "removeEventListener"]) {
    const onWindow = prototype[name].bind(window);
    jest.spyOn(prototype, name).mockImplementation(onWindow);
  }
  globalThis.dispatchEvent = window.dispatchEvent.bind(window);
});
afterEach(() => {
  jest.restoreAllMocks();
  delete globalThis.dispatchEvent;
});

const served = (version) => ({
  readFile: () =>
    Buffer.from(JSON.stringify({ version, files: { "a.test.js": { warn: { old: 1 } } } })),
});

test.each(["error", "unhandledrejection"])("an %s event prints the latest file's lines", (type) => {
  const runs = [1, 2].map(() => {
    const run = start();
    run.test(() => console.log("clue"));
    run.end();
    return run;
  });
  globalThis.dispatchEvent(new Event(type));
  expect(runs.map(({ printed }) => printed)).toEqual([
    [],
    [['Console output of "t", which came before an uncaught error', "clue"]],
  ]);
});

test.each([1, 2, 3])("a baseline of format %i that is served is held to", (format) => {
  const run = start({ baseline: "b.json" }, served(format));
  expect(["old", "new"].map((text) => run.test(() => console.warn(text)))).toEqual([
    "",
    expect.stringContaining("This is new since the baseline."),
  ]);
});

test("a browser's trace and assert do not go through error and warn", () => {
  const run = start(() => failOnConsolePolicy({}, "Vitest"));
  expect(run.test(() => (console.trace("x"), console.assert(false)))).toBe("");
});
