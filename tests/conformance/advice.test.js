const { watched } = require("../support/runners");
const { conform, fails, okPass } = require("./conform");

// Each run logs other numbers, ids, dates and objects.
const NOISE = `const noise = (level = "error") => {
  const id = () => "k3j9" + Math.random().toString(36).slice(2);
  console[level]("[" + Math.floor(Math.random() * 1e5) + "] " + new Date(Math.random() * 2e12) + " request " + id() + " was refused by the gateway", { id: id() });
};`;

// `/*START*/` and `/*END*/` mark the test's first and last lines.
const body = (source = "", prefix = "") =>
  `test("t", ${prefix}() => { /*START*/ ${source} /*END*/ });`;
const MOMENTS = {
  body: body("noise();"),
  "async-body": body(`await sleep(1); noise();`, "async "),
  awaited: body(`setTimeout(noise, 1); await sleep(30);`, "async "),
  microtask: body(`void Promise.resolve().then(() => noise());`),
  "async-microtask": body(`await sleep(1); void Promise.resolve().then(() => noise());`, "async "),
  "both-sides": body(`noise("warn"); void Promise.resolve().then(() => noise());`),
  "before-each": `beforeEach(() => { noise(); }); ${body()}`,
  "before-and-in": `beforeEach(() => { noise(); }); ${body(`noise("warn");`)}`,
  "after-each": `afterEach(() => { noise(); }); ${body()}`,
  "before-all": `describe("d", () => { beforeAll(() => { noise(); }); ${body()} });`,
  "after-all": `afterAll(() => { noise(); }); ${body()}`,
  import: `noise(); ${body()}`,
  late: `${body("setTimeout(noise, 10);")} afterAll(() => sleep(60));`,
  locales: body(
    `for (const a of "abcdef") for (const b of "vwxyz") console.warn("Missing locale " + a + b);`,
  ),
  unrelated: body(`for (const a of "abcdef") for (const b of "vwxyz") console.warn(a + b);`),
  numbers: body(
    `console.warn(Math.random()); console.error(new Error("at " + Date.now())); console.assert(false);`,
  ),
  flood: body(`for (let i = 0; i < 10001; i++) console.warn("row", i, "is broken");`),
};
const NOT_AWAITED = ["microtask", "async-microtask", "both-sides"];
const source = (text) => `const mockConsole = require("mock-console-kit"); ${NOISE}\n${text}`;
const FILES = Object.fromEntries(
  Object.entries(MOMENTS).map(([name, text]) => [`${name}.test.js`, source(text)]),
);

function messageOf(run, name) {
  const file = run.file(name);
  return [file.message, ...file.assertionResults.flatMap((one) => one.failureMessages ?? [])].join(
    "\n",
  );
}

/** Puts each offered line where its failure says. */
function paste(run, runner, name) {
  const offered = (words) =>
    [
      ...messageOf(run, name).matchAll(
        new RegExp(`${words}:\n((?: +(?:expect|mockConsole|\\{ match).*\n?)+)`, "g"),
      ),
    ]
      .map(([, lines]) => lines)
      .join("\n");
  // What the body did not await comes too late for an assertion, so it takes the other advice.
  const orRule = /If it is not awaited, .* add a rule to the watch: (.*)/g;
  const rules = NOT_AWAITED.includes(name)
    ? [...messageOf(run, name).matchAll(orRule)].map(([, rule]) => rule).join("")
    : offered("add a rule to the watch");
  const inTest = (words) => (NOT_AWAITED.includes(name) ? "" : offered(words));
  const pasted = FILES[`${name}.test.js`]
    .replace("/*START*/", () => inTest("start the test with"))
    .replace("/*END*/", () => inTest("after the code that logs it"));
  return `${runner.watchSetup(`{ rules: [${rules}] }`)}\n${pasted}`;
}

conform("advice", [
  {
    files: FILES,
    checks: {
      async "for a call at any moment, pasted where it says, makes the next run pass"(run, runner) {
        const names = Object.keys(MOMENTS);
        expect(names.filter((name) => run.file(name).status !== "failed")).toEqual([]);
        const next = await watched(
          runner,
          Object.fromEntries(names.map((name) => [`${name}.test.js`, paste(run, runner, name)])),
        );
        expect([next.failures, next.passed]).toEqual([[], names.length]);
      },
      "is an assertion or, with no matchers, a mock and its import"(run, runner) {
        if (!runner.has("expect")) {
          return expect(messageOf(run, "body")).toMatch(
            /start the test with:\n.*\nImport or require \{ mockConsole \} from "mock-console-kit"/,
          );
        }
        for (const name of ["body", "async-body", "awaited", "before-each"]) {
          expect(messageOf(run, name)).toMatch(
            /expect\(console\)\.toHaveErroredMatching\(\/\^.* was refused by the gateway /,
          );
        }
      },
      "is a rule for the one file in beforeAll, and for any file at import"(run) {
        expect(messageOf(run, "before-all")).toContain('$/, files: "before-all.test.js" },');
        expect(messageOf(run, "import")).toContain("$/ },");
      },
      "covers many calls with one pattern": (run) =>
        expect(messageOf(run, "locales")).toMatch(/\/\^Missing locale \(av\|aw\|[a-z|]*\|fz\)\$\//),
    },
  },
  {
    needs: ["node"],
    run: { options: `{ capture: ["stderr"] }` },
    files: {
      "nothing.test.js": `const mockConsole = require("mock-console-kit");
        test("asks too soon", () => {
          const mock = mockConsole("error");
          void Promise.resolve().then(() => console.error("soon"));
          expect(mock).toHaveErroredMatching("soon");
        });
        test("ok: asks until it is there", async () => {
          const mock = mockConsole("error");
          try { expect(mock).toHaveErroredMatching("soon"); } catch { console.error("soon"); }
        });
        test("writes to a stream", () => {
          const mock = mockConsole("error");
          process.stderr.write("refused");
          expect(mock).toHaveErroredMatching("refused");
        });
        test("has a spy", () => {
          mocker.spyOn(console, "warn").mockImplementation(() => {});
          console.warn("refused");
          expect(mockConsole("error")).toHaveLoggedMatching("refused");
        });`,
    },
    checks: {
      '"Nothing was logged" names the cause that we can see'(run, runner) {
        fails(
          "asks too soon",
          runner.differs("earlyVerdict")
            ? "has yet to come"
            : 'A call that matches "soon" came later than the assertion on it:',
        )(run);
        fails("writes to a stream", "A matching call went to stderr, and not to the console:")(run);
        fails("has a spy", "A matching call was taken by a spy or stub")(run);
        okPass(1)(run);
      },
    },
  },
  {
    run: {
      options: `{ rules: [{ match: { args: ["audit", { a: { b: { c: { d: new Set([1]) } } } }] } }] }`,
    },
    files: {
      "args.test.js": `const mockConsole = require("mock-console-kit");
        const deep = (d) => ({ a: { b: { c: { d } } } });
        test("ok: has a rule", () => { console.error("audit", deep(new Set([1]))); });
        test("misses the rule", () => { console.error("audit", deep(new Set([2]))); });
        test("ok: mocks and asserts", () => {
          const mock = mockConsole("error", [{ args: [expect.any(String), deep(expect.any(Number))] }]);
          console.error("x", { ...deep(1), unset: undefined });
          console.warn("y", 2);
          expect(mock).toHaveLoggedAsExpected();
          expect(console).toHaveWarnedMatching({ args: expect.arrayContaining([2]) });
          expect(console).not.toHaveWarnedMatching({ args: ["y"] });
          expect(console).not.toHaveWarnedMatching({ args: ["y", 2, undefined] });
        });
        test("is one field off", () => {
          mockConsole("error");
          console.error("other");
          console.error("x", deep("paid"));
          expect(console).toHaveErroredMatching({ args: ["x", deep("refunded")] });
        });`,
    },
    checks: {
      "args reaches deeper than the console prints, in rules, mocks and matchers"(run) {
        okPass(2)(run);
        fails("misses the rule", "error  audit")(run);
      },
      "a near miss on args shows their diff": (run) =>
        expect(run.test("is one field off").message).toMatch(
          /args\.test\.js:17:\d+\) has other arguments:[^]*\n +- .*refunded[^]*\n +\+ .*paid/,
        ),
    },
  },
]);
