const { followHooks } = require("../../src/run/public-hooks");
const { Run } = require("../../src/run/run");

let run;
let hooks;
beforeEach(() => {
  run = new Run("/project/a.test.js");
  hooks = {};
  const keep = (name) => [name, (action) => (hooks[name] = action)];
  followHooks(run, Object.fromEntries(["beforeAll", "afterAll", "eachTest"].map(keep)));
});

const failing = (failed) => [new Error(`failed: ${failed}`)];

test("the hooks take a run through its steps", () => {
  const steps = [];
  run.listen({ changed: ({ name = "file", step }) => steps.push(`${name} ${step}`) });
  hooks.beforeAll();
  hooks.eachTest("a")(false);
  hooks.afterAll();
  expect(steps).toEqual(["file beforeAll", "file between", "a body", "file between"]);
  expect(run.root.ended).toBe(true);
});

test("a test's verdict and the file's are thrown from their hooks", () => {
  const block = run.describe({}, run.root);
  const finish = hooks.eachTest("a", block);
  expect(run.test.parent).toBe(block);
  run.test.verdict = run.root.verdict = failing;
  expect(() => finish(true)).toThrow("failed: true");
  expect(hooks.afterAll).toThrow("failed: false");
});
