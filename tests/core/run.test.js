const { Run } = require("../../src/run/run");

let run;
beforeEach(() => {
  run = new Run("/project");
});

function begin(name, { parent = run.root, concurrent } = {}) {
  const test = run.open({}, { name, parent, concurrent });
  run.enter(test, "body");
  return test;
}

test("a test that runs alone is current, until it is closed", () => {
  const block = run.describe({}, run.root);
  const test = begin("a", { parent: block });
  expect([run.current === test, run.alone === test]).toEqual([true, true]);
  run.close(test, false);
  expect([run.current === block, run.test, run.running.size]).toEqual([true, undefined, 0]);
});

test("among concurrent tests, only the async context names one", () => {
  run.enter(run.root, "between");
  const [a, b] = ["a", "b"].map((name) => begin(name, { concurrent: true }));
  expect([run.test, run.alone]).toEqual([undefined, undefined]);
  const { owner } = run;
  expect([owner === run.root, run.covers(a), run.covers(b)]).toEqual([false, true, true]);

  run.trace = () => a;
  expect([run.test.name, run.covers(a), run.covers(b)]).toEqual(["a", true, false]);
  run.close(a, false);
  expect(owner.ended).toBe(false);
  run.close(b, false);
  expect(owner.ended).toBe(true);
});

test("a subtest runs alone, and two unrelated tests do not", () => {
  const parent = begin("parent");
  const child = begin("child", { parent });
  expect(run.alone.name).toBe("child");
  run.close(child, false);
  begin("other");
  expect(run.alone).toBeUndefined();
});

test("opening a test's key again is a retry, and a describe's is the same one until it ends", () => {
  const [key, blockKey] = [{}, {}];
  const parent = run.describe(blockKey, run.root);
  const first = run.open(key, { name: "a", parent });
  run.close(first, true);
  expect(run.open(key, { name: "a", parent }).previous).toBe(first);
  expect(run.describe(blockKey, run.root)).toBe(parent);
  run.close(parent, false);
  expect(run.describe(blockKey, run.root)).not.toBe(parent);
});

test("closing a scope closes what is open in it, last first, and returns their errors", () => {
  const scopes = { a: run.file("/project/a.js"), b: run.file("/project/b.js"), root: run.root };
  for (const [name, scope] of Object.entries(scopes)) scope.verdict = (failed) => [[name, failed]];
  expect(run.close(run.root, true)).toEqual([
    ["b", true],
    ["a", true],
    ["root", true],
  ]);
});

test("a pause ends the files and keeps the root, which covers nothing until the next step", () => {
  const file = run.file("/project/a.js");
  run.listen({ paused: () => ["unjudged"] });
  expect(run.pause(false)).toEqual(["unjudged"]);
  expect([file.ended, run.root.ended, run.covers(run.root)]).toEqual([true, false, false]);
  const again = run.file("/project/a.js");
  run.enter(again, "define");
  expect([again.ended, run.path, run.covers(run.root)]).toEqual([false, "/project/a.js", true]);
});

test("a test that has ended is not moved on by the work that it left behind", () => {
  const test = begin("a");
  run.close(test, false);
  run.trace = () => test;
  run.advance("afterEach");
  expect([run.test.name, test.step, run.owner === run.root]).toEqual(["a", "between", true]);
});
