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

test("the scope that was entered last is current, or else the nearest one that is open", () => {
  const outer = run.describe({}, run.root);
  const inner = run.describe({}, outer);
  run.enter(inner, "beforeAll");
  expect([run.current === inner, run.owner === inner]).toEqual([true, true]);
  run.close(inner, false);
  run.trace = () => inner;
  expect([run.current === outer, outer.step]).toEqual([true, "between"]);
});

test("a test that is being reported is current, though it has ended", () => {
  const test = begin("a");
  run.close(test, true);
  run.enter(test, "reporting");
  expect([run.current === test, run.owner === run.root]).toEqual([true, true]);
});

test("a describe inside a test is current while that test waits, and the test's step goes on after it", () => {
  const test = begin("a");
  const block = run.describe({}, test);
  run.enter(block, "beforeAll");
  expect(run.current).toBe(block);
  run.close(block, false);
  expect([run.current === test, test.step]).toEqual([true, "body"]);
});

test("work that a describe started belongs to the test that runs alone", () => {
  const block = run.describe({}, run.root);
  const test = begin("a", { parent: block });
  run.trace = () => block;
  expect(run.current).toBe(test);
});

test("a scope covers its own tests, and no sibling's", () => {
  const [ours, other] = [run.describe({}, run.root), run.describe({}, run.root)];
  const test = begin("a", { parent: ours });
  const covered = () => [run.root, ours, test, other].map((scope) => run.covers(scope));
  expect(covered()).toEqual([true, true, true, false]);
  run.close(test, false);
  expect(covered()).toEqual([true, true, false, false]);

  // Leftover work is judged by what is running now.
  begin("b", { parent: other });
  run.trace = () => test;
  expect(covered()).toEqual([true, false, false, true]);
});

test.each([
  [false, true],
  [true, false],
])(
  "where a test is concurrent: %s, its subtest's mock covers its work: %s",
  (concurrent, covers) => {
    const parent = begin("parent", { concurrent });
    const child = begin("child", { parent });
    run.trace = () => parent;
    expect(run.covers(child)).toBe(covers);
  },
);

test("what concurrent tests make without a context covers them all, and its errors are reported", () => {
  run.enter(run.root, "between");
  const test = begin("a", { concurrent: true });
  const { owner } = run;
  owner.verdict = (failed) => [failed];
  expect([run.owner === owner, run.covers(owner)]).toEqual([true, true]);
  expect(run.close(test, true)).toEqual([false]);
  expect(run.owner).toBe(run.root);
});

test("a hook beside a concurrent test owns what it makes", () => {
  begin("a", { concurrent: true });
  const block = run.describe({}, run.root);
  run.enter(block, "beforeAll");
  expect(run.owner).toBe(block);
});

test("closing a concurrent test leaves the code that was entered as it is", () => {
  const test = begin("a", { concurrent: true });
  const block = run.describe({}, run.root);
  run.enter(block, "beforeAll");
  run.close(test, false);
  expect([run.current === block, block.step]).toEqual([true, "beforeAll"]);
});

test("an opened test runs its hooks until it is moved on, and is found by its key", () => {
  const [key, timeLimit, authorship] = [{}, () => 5, { isForeign: () => true }];
  const test = run.open(key, { name: "a", parent: run.root, timeLimit });
  expect(test).toMatchObject({ step: "beforeEach", concurrent: false, timeLimit });
  expect([run.find(key) === test, run.current === test]).toEqual([true, true]);
  run.advance("body", authorship);
  expect([test.step, run.authorship]).toEqual(["body", authorship]);
});

test("a file's scope is the same until it ends, and the run's own path is its root", () => {
  const file = run.file("/project/a.js");
  run.close(run.describe({}, file), false);
  expect([run.file("/project/a.js") === file, run.file("/project") === run.root]).toEqual([
    true,
    true,
  ]);
});

test("a scope that has ended is not ended again with its parent", () => {
  const block = run.describe({}, run.root);
  run.close(block, false);
  block.verdict = () => ["twice"];
  expect(run.close(run.root, false)).toEqual([]);
});

test("listeners hear of each event, and need not listen to all", () => {
  const heard = [];
  run.listen({});
  run.listen({
    testOpened: ({ name }) => heard.push(`opened ${name}`),
    changed: ({ step }) => heard.push(step),
    retried: (order) => heard.push(`retried ${order}`),
    paused: (failed) => (heard.push(`paused ${failed}`), []),
    loadFailed: () => heard.push("load failed"),
  });
  run.close(begin("a"), false);
  run.retry(7);
  expect(run.pause(true)).toEqual([]);
  run.failToLoad();
  expect(heard).toEqual([
    "opened a",
    "body",
    "between",
    "retried 7",
    "between",
    "paused true",
    "load failed",
  ]);
});

test("a file that fails to load ends as failed, with no verdict", () => {
  const [verdict, inner] = [jest.fn(() => []), jest.fn(() => [])];
  run.root.verdict = verdict;
  run.describe({}, run.root).verdict = inner;
  expect([run.loadFailed, run.paused]).toEqual([false, false]);
  run.failToLoad();
  expect([run.loadFailed, run.root.ended, verdict.mock.calls, inner.mock.calls]).toEqual([
    true,
    true,
    [],
    [[true]],
  ]);
});

test("a test that runs alone is in its file from its opening, and a concurrent one moves nothing", () => {
  const run = new Run("/app");
  const [a, b] = ["/app/a.js", "/app/b.js"].map((path) => run.file(path));
  run.open({}, { name: "alone", parent: a });
  const concurrent = run.open({}, { name: "concurrent", parent: b, concurrent: true });
  const atOpening = run.path;
  run.enter(concurrent, "body");
  expect([atOpening, run.path]).toEqual(["/app/a.js", "/app/a.js"]);
});
