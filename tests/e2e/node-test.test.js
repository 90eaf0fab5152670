// What only node:test can show. The rest is in tests/conformance.
const { MARK, Project, when } = require("../support/project");
const { onNodeTest, watched } = require("../support/runners");

const HEAD = `const { test: it, describe: suite } = require("node:test"), mockConsole = require("mock-console-kit");`;
const WATCH = `import { watchConsole } from "mock-console-kit/node-test"; ${MARK} watchConsole();`;
const direct = (files, ...args) =>
  new Project({ "watch.mjs": WATCH, ...files }).node(["--test-reporter=tap", ...args]);
const preloaded = (files, ...args) => direct(files, "--import", "./watch.mjs", ...args);

when(onNodeTest.version)("on node:test", () => {
  let run;
  beforeAll(async () => {
    run = await watched(onNodeTest, {
      "subtests.test.js": `${HEAD}
        it("parent of a noisy one", async (t) => {
          await t.test("noisy child", () => { console.error("from the child"); });
          await t.test("ok: quiet child", () => { mockConsole("warn"); });
        });
        it("ok: parent with a mock", async (t) => {
          mockConsole("error", ["expected"], { verify: true });
          await t.test("ok: covered child", () => { console.error("expected"); });
        });
        it("noisy after its child", async (t) => {
          await t.test("ok: mocking child", () => { mockConsole("warn"); });
          console.warn("from the parent");
        });
        it("ok: has node's own mock", (t) => { t.mock.method(console, "error", () => {}); console.error("x"); });
        it("noisy in t.after", (t) => { t.after(() => console.error("cleanup")); });
        it("ok: takes a callback", (t, done) => { setTimeout(done, 1); });`,
      "concurrent.test.js": `${HEAD}
        suite("together", { concurrency: true }, () => {
          it("guilty", async () => { await sleep(10); console.error("concurrent"); await sleep(30); });
          it("ok: innocent", () => sleep(50));
          it("ok: mocking", async () => { const mock = mockConsole("error"); await sleep(30); expect(mock.calls).toEqual([]); });
        });`,
      "child.js": `console.error("from a child"); console.log("its own output");`,
      "fork.test.js": `${HEAD}
        it("ok: forks", async () => {
          const child = require("child_process").fork("child.js", { silent: true });
          let text = "";
          child.stdout.on("data", (more) => { text += more; });
          const [code] = await require("events").once(child, "close");
          expect([code, text]).toEqual([0, "its own output\\n"]);
        });`,
    });
  });

  test("subtests, concurrent tests and forked processes that are harmless pass", () => {
    const harmless = run.tests.filter(({ title }) => title.startsWith("ok: "));
    expect(harmless.flatMap(({ failureMessages }) => failureMessages)).toEqual([]);
    expect(harmless).toHaveLength(9);
  });

  test.each([
    ["noisy child", "error  from the child"],
    ["parent of a noisy one", "1 subtest failed"],
    ["noisy after its child", "warn  from the parent"],
    ["noisy in t.after", "error  cleanup"],
    ["guilty", "error  concurrent"],
  ])("%s fails", (title, text) => expect(run.test(title).message).toContain(text));

  test.each([`t.skip()`, `t.todo()`])(
    "noise in a test that calls %s fails the run",
    async (call) => {
      const files = {
        "a.test.js": `${HEAD} it("a", (t) => { console.error("noise"); ${call}; });`,
      };
      const { code, output } = await preloaded(files, "--test");
      expect([code, output]).toEqual([1, expect.stringContaining("error  noise")]);
    },
  );

  test("a file that is run without --test is watched too", async () => {
    const { code, output } = await preloaded(
      { "a.js": `${HEAD} it("a", () => { console.warn("x"); });` },
      "a.js",
    );
    expect([code, output]).toEqual([1, expect.stringMatching(/not ok 1 - a[^]*warn {2}x/)]);
  });

  test("the bare entry restores a mock after its test", async () => {
    const source = `${HEAD} const { log } = console;
      it("mocks", () => { mockConsole(); });
      it("is restored", () => { require("assert").strictEqual(console.log, log); console.error("unwatched"); });`;
    const { code } = await direct(
      { "a.test.js": source },
      "--import",
      "mock-console-kit/node-test",
      "--test",
    );
    expect(code).toBe(0);
  });

  test("an entry that is loaded after the first test names the right command", async () => {
    const source = `${HEAD} it("a", () => {}); require("mock-console-kit/node-test").watchConsole(); it("b", () => {}); it("c", () => {});`;
    const { code, output } = await direct({ "a.test.js": source }, "--test");
    expect([code, output]).toEqual([
      1,
      expect.stringContaining("Run node --import ./watch.mjs --test."),
    ]);
  });

  when(onNodeTest.version >= 22, test)(
    "without isolation, only the noisy file's test fails",
    async () => {
      const flag = onNodeTest.version >= 24 ? "--test-isolation" : "--experimental-test-isolation";
      const files = {
        "a.test.js": `${HEAD} it("noisy", () => { console.error("x"); });`,
        "b.test.js": `${HEAD} it("quiet", () => { console.log(mark("held")); });`,
      };
      const { code, output } = await preloaded(files, `${flag}=none`, "--test");
      expect(output).toMatch(/not ok 1 - noisy[^]*\nok 2 - quiet/);
      expect([code, output.includes("<<held>>")]).toEqual([1, false]);
    },
  );
});
