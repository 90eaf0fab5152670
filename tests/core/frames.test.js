const {
  frameText,
  isProjectFile,
  parseFrames,
  storedText,
  withMappedFrames,
} = require("../../src/core/call/frames");
const { callSites } = require("../../src/core/call/trace");
const { Origin, owners, projectStack, wrappers } = require("../../src/core/call/origin");
const { refusal } = require("../support/messages");

test.each([
  ["    at run (/app/a.js:12:34)", "run", "/app/a.js"],
  ["    at /app/a.js:12:34", "", "/app/a.js"],
  ["    at /app/my (copy)/a.js:12:34", "", "/app/my (copy)/a.js"],
  [
    "    at async Shop.buy [as order] (/app/my (copy)/a.js:12:34)",
    "Shop.buy",
    "/app/my (copy)/a.js",
  ],
  ["    at new Cart (C:\\app\\a.js:12:34)", "Cart", "C:/app/a.js"],
  ["    at file:///C:/my%20app/a.mjs:12:34", "", "C:/my app/a.mjs"],
  ["    at file:///app/100%/a.mjs:12:34", "", "/app/100%/a.mjs"],
  ["    at /app/a%20b.js:12:34", "", "/app/a%20b.js"],
  ["    at eval (eval at load (/app/a.js:12:34), <anonymous>:1:1)", "eval", "/app/a.js"],
  ["    at /app/src/internal/a.js:12:34", "", "/app/src/internal/a.js"],
  ["run@https://cdn.test/@scope/lib.js?v=1:12:34", "run", "https://cdn.test/@scope/lib.js?v=1"],
  ["@https://cdn.test/lib.js:12:34", "", "https://cdn.test/lib.js"],
  ["async*load@https://cdn.test/lib.js:12:34", "load", "https://cdn.test/lib.js"],
  [
    "setTimeout handler*outer/inner/<@https://cdn.test/lib.js:12:34",
    "outer",
    "https://cdn.test/lib.js",
  ],
  ["global code@https://cdn.test/lib.js:12:34", "global code", "https://cdn.test/lib.js"],
  ["https://cdn.test/@scope/lib.js:12:34", "", "https://cdn.test/@scope/lib.js"],
])("reads the V8, Firefox or Safari frame %s", (line, name, file) => {
  expect(parseFrames(line)).toEqual([{ name, file, line: 12, column: 34 }]);
});

test.each([
  "    at Array.forEach (<anonymous>)",
  "forEach@[native code]",
  "    at emit (node:events:524:28)",
  "    at listOnTimeout (internal/timers.js:5:1)",
  "    at console.warn (/app/node_modules/jest-mock/build/index.js:1:1)",
  "    at Mock (/app/node_modules/@vitest/spy/dist/index.js:1:1)",
  "    at run (/app/node_modules/vitest/dist/index.js:1:1)",
  "/app/a.js",
  "    at main (src/a.js)",
  "    at send (/app/node_modules/mock-console-kit/dist/route.js:1:1)",
])("%s is no caller", (line) => {
  expect(parseFrames(line)).toEqual([]);
});

test("frames are written as V8 writes them", () => {
  const text = "    at run (/a.js:1:2)\n    at /b.js:3:4";
  expect(parseFrames(text).map(frameText).join("\n")).toBe(text);
});

test.each([
  ["/app/src/node:a.js", true],
  ["C:\\app\\node_modules\\a.js", false],
  ["node:fs", false],
  ["ng:///Page.js", false],
  ["vue-template://Page", false],
  ["evalmachine.<anonymous>", false],
  ["file:///app/a.mjs", true],
  ["C:/app/a.js", true],
  ["webpack://shop/src/a.js", true],
])("%s is a project file: %s", (file, expected) => {
  expect(isProjectFile(file)).toBe(expected);
});

test.each(["/app/Cart.vue", "C:/app/Cart.vue"])("a frame may have only its file, %s", (file) => {
  expect(parseFrames(`    at render (${file})`)).toEqual([
    { name: "render", file, line: 0, column: 0 },
  ]);
});

test.each(["pay", ""])(
  "a stored frame named %j keeps its script, and is not mapped again",
  (name) => {
    const frame = {
      name,
      file: "/my app/a.ts",
      line: 1,
      column: 2,
      script: "http://shop.test/a.js?v=1",
    };
    expect(parseFrames(storedText(frame), () => undefined)).toEqual([frame]);
  },
);

test("a message's served frames are mapped or dropped, and the rest of it stays", () => {
  const message =
    "Error: x\n    at f (http://h/a.js:9:9)\n    at http://h/tool.js:10:20 {\n  at: 'noon'\n}";
  const map = (frame) => (frame.name ? { ...frame, file: "a.ts", line: 1 } : undefined);
  expect(withMappedFrames(message, map)).toBe("Error: x\n    at f (a.ts:1:9) {\n  at: 'noon'\n}");
});

describe("an origin", () => {
  const library = "    at warn (/app/node_modules/lib/a.js:1:1)";
  const logger = "    at log (/app/logger.js:2:2)";
  const app = "    at main (/app/main.js:3:3)";

  test("leads with the project's frame where there is one", () => {
    expect(projectStack(new Origin([library, logger, app].join("\n")))).toBe(`${logger}\n${app}`);
    expect(projectStack(new Origin(`${library}\n${library}`))).toBe(`${library}\n${library}`);
  });

  test("looks past a template that was compiled in memory", () => {
    const entry = () => new Origin(entry).location;
    const template = new Function("entry", "return entry();\n//# sourceURL=ng:///Page.js");
    expect(template(entry).file).toBe(__filename);
  });

  test("looks past Vite's client, unless the call is its own", () => {
    const client = "    at console.error (http://127.0.0.1/@vite/client:5:5)";
    const files = [`${client}\n${app}`, client].map((stack) => new Origin(stack).caller.file);
    expect(files).toEqual(["/app/main.js", "http://127.0.0.1/@vite/client"]);
  });

  test("with only its top frame, answers what that frame settles and refuses the rest", () => {
    const origin = new Origin({ stack: logger, topOnly: true });
    const named = (wanted) => (frame) => frame.name === wanted;
    expect({
      via: origin.isVia("via", named("log")),
      from: origin.isFrom("from", named("main")),
    }).toEqual({ via: true, from: false });
    expect(() => origin.isVia("via", named("main"))).toThrow(
      "via: cannot tell, because the browser gave only one frame of a call, which does not match: at log (/app/logger.js:2:2).",
    );
  });

  test("that may begin in a page's wrapper is from what all frames say, or any if wide", () => {
    const origin = new Origin({ stack: `${logger}\n${app}`, mayBeWrapped: true });
    const from = (part, wide) => origin.isFrom("from", ({ file }) => file.includes(part), wide);
    expect([from("logger"), from("main"), from("/app/")]).toEqual([false, false, true]);
    expect([from("main", true), from("other", true)]).toEqual([true, false]);
  });

  test("whose only frame may be a wrapper's refuses to be from it", () => {
    const origin = new Origin({ stack: logger, topOnly: true, mayBeWrapped: true });
    expect(origin.isFrom("from", () => false)).toBe(false);
    expect(() => origin.isFrom("from", () => true)).toThrow(
      "only one frame of a call, which may be a wrapper of the console: at log",
    );
  });

  test("whose only frame is an ignored one refuses to say where it is from", () => {
    const origin = new Origin({ stack: logger, topOnly: true });
    wrappers().includes = () => true;
    const message = refusal(() => origin.isFrom("from", () => false));
    wrappers().includes = undefined;
    expect(message).toContain("only one frame of a call, which ignoreFrames names: at log");
  });

  test("without frames is from nowhere", () => {
    expect(new Origin("").isFrom("from", () => true)).toBe(false);
  });

  test("asks for its owner once, and only during the call", () => {
    const ask = (owners().ask = jest.fn(() => app));
    const entry = () => {
      const origin = new Origin(entry);
      return [origin.location.file, origin.location.file];
    };
    const files = [...entry(), new Origin(logger).location.file];
    owners().ask = undefined;
    expect(files).toEqual(["/app/main.js", "/app/main.js", "/app/logger.js"]);
    expect(ask).toHaveBeenCalledTimes(1);
  });

  test("keeps its own caller where its owner is all in libraries", () => {
    expect(new Origin(app, library).location.file).toBe("/app/main.js");
  });

  test("drops V8's heading, but not a frame that looks like it", () => {
    const firefox = "ErrorBoundary@https://app.test/a.js:1:2";
    const texts = [`Error\n${app}`, `Error: \n${app}`, `Error: gone\n${app}`, "Error", firefox].map(
      (stack) => new Origin(stack).text,
    );
    expect(texts).toEqual([app, app, app, "", firefox]);
  });

  test("looks past wrappers", () => {
    wrappers().includes = ({ name }) => name === "log";
    const { location } = new Origin([logger, app].join("\n"));
    wrappers().includes = undefined;
    expect(location).toEqual({ file: "/app/main.js", line: 3, column: 3 });
  });

  test("is found by the entry's name where the engine cannot cut a stack", () => {
    const { captureStackTrace } = Error;
    const entry = () => new Origin(entry).frames[0].name;
    const caller = () => entry();
    Error.captureStackTrace = undefined;
    const name = caller();
    Error.captureStackTrace = captureStackTrace;
    expect(name).toBe("caller");
  });

  test("is empty where the program has made stacks something else", () => {
    const entry = () => new Origin(entry).text;
    const prepare = Error.prepareStackTrace;
    Error.prepareStackTrace = () => 5;
    const text = entry();
    Error.prepareStackTrace = prepare;
    expect(text).toBe("");
  });
});

test("raw call sites leave stack formatting as it was", () => {
  const entry = () => callSites(entry, 1);
  const caller = () => entry();
  expect(caller().map((site) => site.getFunctionName())).toEqual(["caller"]);
  expect(new Error("x").stack).toMatch(/^Error: x\n/);
});
