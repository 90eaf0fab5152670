const { Run } = require("../../src/run/run");
const { currentScope, isAtImport, useRunner } = require("../../src/run/runner");

test.each([
  ["isolated", "define", undefined, true],
  ["isolated", "beforeAll", undefined, false],
  ["isolated", "define", {}, false],
  ["split", "beforeAll", undefined, true],
  ["split", "beforeAll", {}, false],
])("where files are %s, a call in %s with test %j is at import: %s", (layout, step, test, is) => {
  const run = new Run("/a.test.js");
  run.enter(run.root, step);
  expect(isAtImport({ occurrence: { test } }, { run, layout })).toBe(is);
});

test("a mock has no scope once the run has ended", () => {
  const { run } = useRunner({ run: new Run("/a.test.js"), project: () => ({}) });
  expect(currentScope()).toBe(run.root);
  run.close(run.root, false);
  expect(currentScope()).toBeUndefined();
});
