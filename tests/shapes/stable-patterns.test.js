const { format } = require("node:util");
const { ruleFor } = require("../../src/shapes/pattern");
const { adviceFor } = require("../../src/watch/advice");
const { stablePatterns } = require("../../src/shapes/stable-patterns");

const patternsFor = (...messages) => stablePatterns(messages, "/ci/app");
const failed = (status, path) =>
  `Failed to load resource: the server responded with a status of ${status} () http://localhost:${path}`;
const thrown = (property, line = 1) =>
  `TypeError: Cannot read properties of undefined (reading '${property}')\n    at f (/ci/app/a.js:${line}:2)`;
const long = (start, end) => `${start} ${"word ".repeat(300)}${end}`;

test.each([
  ["Coupon has expired", "/^Coupon has expired$/"],
  ["[vite] failed...", String.raw`/^\[vite\] failed\.\.\.$/`],
  ["query took 34ms", String.raw`/^query took [\d.,-]+ ?m?s$/`],
  ["slow query { table: 'users' }", String.raw`/^slow query \{[^]*\}$/`],
  ["no pay { id: 1, code: 'A' }", String.raw`/^no pay \{(?=[^]*\bcode: 'A')[^]*\}$/`],
  ["Bad vector 0.32, 0.24, 0.19", String.raw`/^Bad vector [\d., -]+$/`],
  ["bell\x07", String.raw`/^bell\u0007$/`],
  ["", "/^$/"],
])("%j is written as %s", (message, pattern) => {
  expect(patternsFor(message)).toEqual([pattern]);
  expect(ruleFor(message, "/ci/app")).toBe(`{ match: ${pattern} }`);
});

test("a rule is for the text without an Error's frames, which is what rules are tested on", () => {
  expect(ruleFor(`${thrown("a")} retrying`, "/ci/app")).toBe(
    String.raw`{ match: /^TypeError: Cannot read properties of undefined \(reading 'a'\) retrying$/ }`,
  );
});

test.each([
  [
    "a cause",
    "Error: no {\n  [cause]: Error: gone,\n  id: 1\n}",
    ["Error: no {\n  id: 'b',\n  [cause]: Error: gone\n}"],
    ["Error: no {\n  [cause]: TypeError: gone\n}", "Error: no {\n  [cause]: Error: goner\n}"],
  ],
  [
    "a status in the middle of a long message",
    long("a", long("status 404", "z")),
    [],
    [long("a", long("status 500", "z"))],
  ],
  [
    "the facts of many payloads",
    format("no good", { code: "A" }, "c", { code: "B" }, "d", { code: "C" }, "e"),
    [format("no good", { id: 1, code: "A" }, "c", { code: "B" }, "d", { code: "C", id: 2 }, "e")],
    [format("no good", { code: "A" }, "c", { code: "X" }, "d", { code: "C" }, "e")],
  ],
  [
    "the text above a tree",
    'No <div> in <p>.\n\n> <p className="card">\n>   <div>\n',
    ["No <div> in <p>.\n\n  <App>\n>   <p>\n>     <div>\n"],
    ["No <div> in <p>. Or <ul>.\n\n> <p>\n"],
  ],
  [
    "the words around a list",
    "rows 1, 2 failed",
    ["rows 7, 8, 9 failed"],
    ["rows 1, 2 and 3 failed"],
  ],
  ...[
    ["ko-KR", "2026. 1. 2. 오전 9:05:00", "2026. 11. 22. 오후 10:05:00"],
    ["es-MX", "2/1/2026, 9:05:00 a.m.", "22/11/2026, 10:05:00 p.m."],
    ["es-MX on an older ICU", "2/1/2026, 9:05:00 a.\u00a0m.", "22/11/2026, 10:05:00 p.\u00a0m."],
  ].map(([locale, morning, evening]) => [
    `the words around a date in ${locale}`,
    `[Nest] 7  - ${morning}   ERROR [Jobs] no`,
    [`[Nest] 81  - ${evening}   ERROR [Jobs] no`],
    [`[Nest] 7  - ${morning}    WARN [Jobs] no`],
  ]),
  [
    "the text after a last frame, for a predicate that sees frames",
    `${thrown("a")}\n    at run (/ci/app/b.js:1:2) retrying`,
    [`${thrown("a")}\n    at async Promise.all (index 0) retrying`],
    [`${thrown("a")}\n    at run (/ci/app/b.js:1:2) giving up`],
  ],
  [
    "a route",
    "[ERROR] API request failed: GET /api/rules",
    [],
    ["[ERROR] API request failed: GET /api/pay", "[ERROR] API request failed: GET /api/rules/all"],
  ],
  [
    "a status and a path",
    failed(404, "1/logo.png"),
    [failed(404, "2/logo.png")],
    [failed(500, "1/logo.png"), failed(404, "1/api/pay")],
  ],
  [
    "a status code",
    "Request failed with status code 404",
    [],
    ["Request failed with status code 500"],
  ],
  ["a request's status", "GET /a 404 12ms", ["GET /a 404 1.5s"], ["GET /a 500 12ms"]],
  ["a property", thrown("name"), [thrown("name", 9)], [thrown("id")]],
  ["a file's name", "no logo-BcxlgtxD.png", ["no logo-Dkbo6ZEI.png"], ["no icon-BcxlgtxD.png"]],
  [
    "a project's path",
    "in /ci/app/src/a.js",
    ["in /home/me/src/a.js", "in C:\\app\\src\\a.js"],
    ["in /ci/app/src/b.js"],
  ],
  ["the words around a temporary path", "no /tmp/x1", ["no /var/tmp/y2"], ["no database"]],
  [
    "the words around a random id",
    "cart k3j9x0aa is empty",
    ["cart zzqimqop is empty"],
    ["cart k3j9x0aa is full"],
  ],
  [
    "a numbered name",
    "component1 needs base64encode",
    [],
    ["component2 needs base64encode", "component1 needs base32encode"],
  ],
  ["a literal #", "no #root", [], ["no 1root"]],
  ["both ends of a long message", long("a", "z"), [], [long("b", "z"), long("a", "y")]],
  [
    "the text before React's stack",
    "Warning: old\n    in Row (created by List)",
    ["Warning: old\n    in div\n    in p"],
    ["Warning: older"],
  ],
  [
    "the text before Vue's stack",
    "[Vue warn]: no \n  at <A b={\n1} >",
    ["[Vue warn]: no \n  at <B>"],
    ["[Vue warn]: no way\n  at <A>"],
  ],
  [
    "the text of an Error with CRLF",
    "Error: a\r\n    at f (/a.js:1:1)\r\n    at g (/a.js:1:1)",
    ["Error: a\r\n    at f (/a.js:1:1)"],
    ["Error: ab"],
  ],
  [
    "the text around a Map",
    format("no good", new Map([[1, 2]]), "b"),
    [format("no good", new Map(), "b")],
    ["no good c b"],
  ],
  [
    "the text around a quoted stack",
    format({ stack: thrown("a"), code: "x" }),
    [],
    [format({ stack: thrown("b"), code: "x" }), format({ stack: thrown("a"), code: "y" })],
  ],
])("a pattern keeps %s", (_, message, same, others) => {
  const pattern = eval(patternsFor(message)[0]);
  const matched = [message, ...same, ...others].filter((one) => pattern.test(one));
  expect(matched).toEqual([message, ...same]);
});

test.each([
  ["long", long("a", "z")],
  ["huge", "word ".repeat(50_000)],
  ["full of payloads", "item { a: 1 } ".repeat(30)],
])("a message that is %s gets a short pattern", (_, message) => {
  const [pattern] = patternsFor(message);
  expect(message).toMatch(eval(pattern));
  expect(pattern.length).toBeLessThan(560);
});

test("a long pattern keeps five statuses from its middle, and none of the words", () => {
  const statuses = [401, 402, 403, 404, 405, 406]
    .map((one) => `status ${one} v1 1a then`)
    .join(" ");
  const [pattern] = patternsFor(long("status 400", `${statuses} ${long("so", "status 500")}`));
  expect(pattern.match(/(?<=\(\?=\[\^\]\*)[^)]*/g)).toEqual(["401", "402", "403", "404", "405"]);
});

test.each([
  ["a word more", ["no cart", "no bag left"]],
  ["signs", ["so a < b", "so a > b"]],
  ["a word and a value", ["no row x", "no row 1"]],
  ["a word at another place", ["a red hat", "a blue hat", "a red cap"]],
])("messages that differ in %s do not share a pattern", (_, messages) => {
  const patterns = patternsFor(...messages).map(eval);
  expect(patterns.map((pattern) => pattern.test(messages.at(-1)))).toEqual([false, true]);
});

test.each([
  ["no cart k3j9x0aa", "no cart zz81mq7p", "no cart a b"],
  ["no\n  cart", "no\r\n\tcart", "nocart"],
  ["no /ci/app/a/b.js", "no C:\\w\\a\\b.js", "no /ci/app/xa/b.js"],
  ["no\n    at li\n    at div", "no\n    in Row", "no\nmore"],
  ["no pay [ 1 ]", "no pay [ 2, 3 ]", "no pay { a: 1 }"],
  ["took 3 days", "took 4 hours", "took 4"],
  ["at 1:00 GMT+0100 (CET)", "at 2:00 GMT-0300 (Heure d'été)", "at 1:00 GMT+0100"],
  ["in 2026-01-02T03:04Z", "in 2026-01-02T03:04:05.6+01:00", "in 2026-01-02 or so"],
])("the pattern for %j takes %j, and not %j", (message, same, other) => {
  const [pattern] = patternsFor(message).map(eval);
  expect([same, other].map((one) => pattern.test(one))).toEqual([true, false]);
});

test("a pattern is open past the million characters that are read", () => {
  const [pattern] = patternsFor(`${"so on ".repeat(170_000)}end`);
  expect(pattern).toMatch(/^\/\^so on .*\[\^\]\*\$\/$/);
});

describe("many messages", () => {
  const names = (count) => Array.from({ length: count }, (_, i) => `x${i}`);

  test("of one shape share a pattern", () => {
    expect(patternsFor("row 1 broke", "row 22 broke")).toHaveLength(1);
  });

  test("that differ in one word share a pattern that lists it", () => {
    expect(patternsFor("No locale de", "cart is empty", "No locale fr", "Bad locale fr")).toEqual([
      "/^No locale (de|fr)$/",
      "/^cart is empty$/",
      "/^Bad locale fr$/",
    ]);
  });

  test("with over 50 such words get a wildcard for it", () => {
    expect(patternsFor(...names(51).map((name) => `No ${name}`))).toEqual([String.raw`/^No \w+$/`]);
  });

  test("that are unrelated get patterns for the first 20, and none that hides everything", () => {
    expect(patternsFor(...names(30).map((name) => `${name} ${name}`))).toEqual(
      names(20).map((name) => `/^${name} ${name}$/`),
    );
  });
});

describe("the advice", () => {
  const advise = (kind, more, messages = ["old"], test = undefined) =>
    adviceFor(
      messages.map((message) => ({
        level: "warn",
        messageWithoutFrames: message,
        occurrence: { test },
      })),
      {
        kind,
        rootDir: "/ci/app",
        testPath: "/ci/app/src/a.test.js",
        runner: { framework: {} },
        ...more,
      },
    );
  const OR_RULE =
    "If it is not awaited, is logged only once or depends on timing, add a rule to the watch";

  test("for a call that a stub on a stream reads is a rule, since a mock would swallow it", () => {
    const call = { level: "warn", messageWithoutFrames: "old", occurrence: { readByStub: true } };
    expect(adviceFor([call], { kind: "body", rootDir: "/ci/app", runner: {} })).toEqual([
      "Fix the cause or, if it is expected, add a rule to the watch:",
      "  { match: /^old$/ },",
    ]);
  });

  test("for a page's call names the fixture", () => {
    expect(advise("body", { runner: { pageConsole: {} } }).slice(1, 3)).toEqual([
      "  await expect(pageConsole).toHaveWarnedMatching(/^old$/);",
      "Take that fixture in the test: async ({ page, pageConsole }) => { … }",
    ]);
  });

  test("for a test file's hook is a rule for that file", () => {
    expect(advise("outside").slice(1)).toEqual([`  { match: /^old$/, files: "src/a.test.js" },`]);
  });

  test("for a call that any file may make is a rule for all", () => {
    expect(advise("outside", { testPath: undefined }).slice(1)).toEqual(["  { match: /^old$/ },"]);
  });

  test("for a late call, which may land in the next file, is a rule for all", () => {
    expect(advise("outside", {}, ["old"], { ended: true }).slice(1)).toEqual([
      "  { match: /^old$/ },",
    ]);
  });

  test("for a test's call is an assertion and, in one more line, a rule", () => {
    expect(advise("body").slice(1)).toEqual([
      "  expect(console).toHaveWarnedMatching(/^old$/);",
      `${OR_RULE}: { match: /^old$/ },`,
    ]);
  });

  test("to mock names the import", () => {
    expect(advise("body", { runner: {} }).slice(1, 3)).toEqual([
      `  mockConsole("warn", [/^old$/]);`,
      `Import or require { mockConsole } from "mock-console-kit".`,
    ]);
  });

  test("does not repeat long patterns", () => {
    expect(advise("body", {}, [long("a", "z"), long("b", "y")]).at(-1)).toBe(
      `${OR_RULE}, with the same patterns.`,
    );
  });
});
