const { pages } = require("../../src/core/call/frames");
const onNode = require("../../src/core/call/format");

let inBrowser;
jest.isolateModules(() => {
  const { browserPlatform } = require("../../src/platform/browser");
  const { platform } = require("../../src/platform/platform");
  Object.assign(platform, { format: browserPlatform.format, layOut: browserPlatform.layOut });
  inBrowser = require("../../src/core/call/format");
});

afterEach(() => delete pages().map);

test.each([
  ["assert", [false, "%d rows", 2], "Assertion failed: 2 rows"],
  ["assert", [0], "Assertion failed"],
  ["trace", ["%d rows", 2], "Trace: 2 rows"],
  ["trace", [], "Trace"],
])("%s with %j has the same heading in a browser as on Node", (level, args, text) => {
  expect([inBrowser.formatCall(level, args), onNode.formatCall(level, args)]).toEqual([text, text]);
});

test("only a browser's text has its served frames mapped", () => {
  const stack = "Error: x\n    at f (http://127.0.0.1/a.js:1:2)";
  pages().map = (frame) => ({ ...frame, file: "a.ts" });
  expect([inBrowser.formatCall("log", [stack]), onNode.formatCall("log", [stack])]).toEqual([
    "Error: x\n    at f (a.ts:1:2)",
    stack,
  ]);
});
