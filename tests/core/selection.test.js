const { selectionOf } = require("../../src/runners/playwright/selection");

test.each([
  ["no test has .only", { _only: false }, false],
  ["a test has .only", { _only: true }, true],
  ["this Playwright has another name for that", {}, true],
])("whether a Playwright run is filtered, where %s", (_, fields, filtered) => {
  jest.replaceProperty(process, "argv", ["node", "playwright", "test"]);
  const suite = { allTests: () => [{ type: "test", parent: { type: "file" }, ...fields }] };
  expect(selectionOf({ grep: /.*/, shard: null }, suite)).toEqual({ filtered, shard: null });
});

afterEach(() => jest.restoreAllMocks());
