const { mkdirSync, mkdtempSync, rmSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { Call, occur } = require("../../src/core/call/call");
const { Origin } = require("../../src/core/call/origin");
const { compileRules, summaryHeadingOf, rulesFor } = require("../../src/core/pattern/rule");
const { refusal } = require("../support/messages");

const call = (text, stack = "") => new Call("warn", [text], occur(new Origin(stack)));
const decide = (rules, text, path = "/app/a.test.js") =>
  rulesFor(compileRules("test", rules), path)(call(text));

test("the first matching rule decides", () => {
  expect(decide([{ match: "x" }, { match: "a" }, { match: "ab" }], "abc").index).toBe(1);
  expect(decide(undefined, "abc")).toBeUndefined();
});

test.each([
  ["act(...)", "wrap in act(...) please", true],
  ["a+b", "a+b", true],
  ["^update to \\w+$", "update to Cart", true],
  [{ message: "to \\w+$" }, "update to Cart", true],
  ["open (", "an open ( bracket", true],
  ["open (", "closed", false],
  ["^Cart", "update to Cart", false],
])("%p against %p is text first, then RegExp source: %s", (match, text, found) => {
  expect(decide([{ match }], text) !== undefined).toBe(found);
});

test.each([
  ["[vite]", "Payment failed"],
  ["[Vue warn]", "Payment failed"],
  ["[vue-i18n]", "Payment failed"],
  ["[vite] connected", "client connected"],
  ["...", "Payment failed"],
  ["Loading...", "Loading failed"],
  ["a || b", "Payment failed"],
  ["String | Number", "Number of rows: 0 Number"],
  ["(really)?", "Payment failed"],
  ["^^^^", "Payment failed"],
  ["$", "Payment failed"],
  ["C++", "Cart"],
  ["5 * 3", "5 3"],
  ["[ii]s empty", "is empty"],
  ["[warn|error] from the store", "a from the store"],
  ["a|b | Number", "Number of rows: 0 Number"],
  ["old|new|", "Payment failed"],
  ["|old|new", "Payment failed"],
  ["a+b", "aab"],
  ["[api] GET /rules?page", "a GET /rulepage"],
  ["GET /rules?page=2", "GET /rulepage=2"],
])("%p is only text, and does not match %p", (match, other) => {
  expect([decide([{ match }], `x ${match} y`)?.index, decide([{ match }], other)]).toEqual([
    0,
    undefined,
  ]);
});

test.each([
  ["^Warning: .* old", "Warning: this is old"],
  ["item[0-9] gone", "item7 gone"],
  ["took \\d+ ms", "took 12 ms"],
  ["(deprecated|legacy)", "a legacy API"],
  ["is (old|new)", "it is new"],
  ["[Ww]arning", "a warning"],
  ["\\[vite\\] ready", "[vite] ready"],
  ["is old$", "it is old"],
  ["x{3}", "xxx"],
  ["chat+er", "chatter"],
  ["colou?r", "color"],
  [".*", "anything"],
  ["^Cart", "Cart is empty"],
  ["(?:very )?old", "old"],
  ["(?<!not )ready", "ready"],
  ["(?<name>Cart) is empty", "Cart is empty"],
  ["row [a-z]", "row k"],
  ["row [A-F]", "row C"],
  ["row [a-z0-9_]", "row _"],
  ["x{10}", "x".repeat(10)],
  ["x{2,}", "xxx"],
  ["x{2,10}", "xxx"],
])("%p is plainly RegExp source, and matches %p", (match, text) => {
  expect(decide([{ match }], text)?.index).toBe(0);
});

test.each([
  ["legacy/", "/app/legacy/a.test.js", true],
  [/legacy\/a/, "C:\\app\\legacy\\a.test.js", true],
  [["old/", /legacy/], "/app/legacy/a.test.js", true],
  [["old/", /legacy/], "/app/new/a.test.js", false],
])("files %p apply in %s: %s", (files, path, applies) => {
  expect(decide([{ match: "a", files }], "a", path) !== undefined).toBe(applies);
});

test.each([
  ["Heading", "Heading"],
  [null, null],
  [undefined, null],
  [() => "", null],
  [() => 5, null],
  [(message, level, match) => `${level} ${match.exec(message)[1]}`, "warn Cart"],
])("group %p gives the heading %p", (group, heading) => {
  const rule = decide([{ match: /to (\w+)/, group }], "update to Cart");
  expect(summaryHeadingOf(rule, call("update to Cart"))).toBe(heading);
});

test.each([
  [{ match: "x" }, "test: rules must be an array, but is an Object. Write rules: [{ match: … }]."],
  [
    ["x"],
    'test: rules[0]: expected an object with any of match, group, keep, fail, failAfter, files, but got "x".',
  ],
  [[{ match: "x" }, {}], 'test: rules[1]: match is missing. Write { match: "some text" }.'],
  [[{ matcher: "x" }], 'test: rules[0]: "matcher" is not a rule key. Did you mean "match"?'],
  [[{ match: 1 }], "test: rules[0].match: 1 is not a pattern."],
  [[{ match: "x", keep: "yes" }], 'keep must be true or false, but is "yes".'],
  [
    [{ match: "x", group: 1 }],
    "group must be a non-empty string, or a function, or null, but is 1.",
  ],
  [[{ match: "x", group: "" }], 'but is "".'],
  [[{ match: "x", failAfter: -1 }], "failAfter must be a whole number, 0 or more, but is -1."],
  [[{ match: "x", files: [1] }], "test: rules[0].files: 1 is not text."],
])("the rules %j are refused", (rules, message) => {
  expect(refusal(() => compileRules("test", rules))).toContain(message);
});

describe("a string in a rule that forbids", () => {
  const forbids = (match, text) => decide([{ match, fail: true }], text) !== undefined;

  test.each([
    ["api[_-]?key", "the apikey"],
    ["status 5..", "status 503"],
    ["status [45]..", "status 404"],
    ["(un)?handled rejection", "handled rejection"],
    ["Can.t perform", "Can't perform"],
    ["unauthori[sz]ed", "unauthorised"],
    ["row [a-zA-Z] is", "row k is"],
    ["digit [a-fx] is", "digit c is"],
    ["digit [A-Fx] is", "digit C is"],
    ["cell [a1] is", "cell 1 is"],
    ["row [^ab] is", "row k is"],
    ["analy[sz] failed", "analyz failed"],
    ["no [pP]assword", "no Password"],
    ["token|secret", "a secret"],
    ["[api] .* 5..", "[api] GET 503"],
    ["retry... 5..", "retry... 503"],
    ["open (", "open ( bracket"],
    ["a+b", "a+b"],
  ])("%p takes both readings, and matches %p", (match, text) => {
    expect(forbids(match, text)).toBe(true);
  });

  test.each([
    ["Loading...", "Loading done"],
    ["[vite]", "Payment failed"],
    ["[Vue warn]: x", "Vue: x"],
    ["[vue-i18n] .*", "e x"],
  ])("%p does not match %p", (match, text) => {
    expect(forbids(match, text)).toBe(false);
  });
});

test.each(["Expected type string|null", "^old$|^new$", "[a|b] old|legacy", "(very) old|legacy"])(
  "%p is refused in a rule that excuses, with two spellings that work",
  (match) => {
    const message = refusal(() => compileRules("test", [{ match }]));
    expect(message).toContain(`test: rules[0].match: "${match}" has a bar, so it would hide`);
    const spellings = /Write (".*") for the whole text, or (".*") for either side/.exec(message);
    const [asText, asChoice] = spellings.slice(1).map((one) => [{ match: JSON.parse(one) }]);
    const side = match.split("|").at(-1).replace(/[$^]/g, "");
    const decided = [decide(asText, match), decide(asText, side), decide(asChoice, side)];
    expect(decided.map(Boolean)).toEqual([true, false, true]);
  },
);

test("only a rule that forbids, or a predicate, sees an Error's frames", () => {
  const error = "TypeError: x\n    at f (/app/deprecated.test.js:1:2)";
  const rules = [
    { match: "deprecated" },
    { match: "deprecated", failAfter: 3 },
    { match: /^TypeError: x$/ },
    { match: "deprecated", fail: true },
    { match: "deprecated", failAfter: 0 },
    { match: /^TypeError: x$/, fail: true },
    { match: (message) => message.includes("deprecated") },
  ];
  expect(rules.map((rule) => Number(Boolean(decide([rule], error)))).join("")).toBe("0011111");
});

describe("the path to the checkout", () => {
  /** Whether `files`, `from` and `via` take a file. */
  const take = (pattern, root, path, more) =>
    [{ match: "a", files: pattern }, { match: { from: pattern } }, { match: { via: pattern } }].map(
      (rule) => {
        const rules = compileRules("test", [{ ...rule, ...more }], { runRoot: () => root });
        return Boolean(rulesFor(rules, path)(call("a", `    at f (${path}:1:2)`)));
      },
    );

  test.each([
    ["app/", "/app/lib/a.js", false],
    ["/app/", "/app/lib/a.js", false],
    ["app/lib", "/app/lib/a.js", false],
    [/app/, "/app/lib/a.js", false],
    [/\/app\/.*\.js/, "/app/lib/a.js", false],
    ["app/", "http://localhost:5173/@fs/app/lib/a.js", false],
    ["app/", "/app/src/app/a.js", true],
    ["/src/old/", "/app/src/old/a.js", true],
    [/^src\//, "/app/src/old/a.js", true],
    ["/app/lib/", "/app/lib/a.js", true],
    [/^\/app\/(lib|src)\//, "/app/lib/a.js", true],
    ["/opt/store", "/opt/store/a.js", true],
  ])("in /app, %p takes %s: %s", (pattern, path, taken) => {
    expect(take(pattern, "/app", path)).toEqual([taken, taken, taken]);
  });

  test("is left out on Windows too", () => {
    const on = (pattern) => take(pattern, "c:\\app", "C:\\app\\lib\\a.js").join();
    expect([on("app/"), on("c:\\app\\lib")]).toEqual(["false,false,false", "true,true,true"]);
  });

  test("is left out of a Windows path that Vite serves", () => {
    const served = "http://localhost:5173/@fs/C:/app/lib/a.js";
    expect(take("app/", "c:\\app", served)).toEqual([false, false, false]);
  });

  test("counts for a rule that forbids", () => {
    expect(take("app/", "/app", "/app/lib/a.js", { fail: true })).toEqual([true, true, true]);
  });

  test("ends at the repository's root, where a run starts in one of its packages", () => {
    const root = mkdtempSync(join(tmpdir(), "checkout-"));
    for (const folder of [".git", "shop"]) mkdirSync(join(root, folder));
    const on = (pattern) => take(pattern, join(root, "shop"), join(root, "shop/a.js")).join();
    const found = [on("checkout-"), on("shop/")];
    rmSync(root, { recursive: true });
    expect(found).toEqual(["false,false,false", "true,true,true"]);
  });
});
