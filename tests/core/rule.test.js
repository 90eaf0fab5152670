const { Call, occur } = require("../../src/core/call/call");
const { Origin } = require("../../src/core/call/origin");
const { compileRules, summaryHeadingOf, rulesFor } = require("../../src/core/pattern/rule");
const { refusal } = require("../support/messages");

const call = (text) => new Call("warn", [text], occur(new Origin("")));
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
  ["deprecated|legacy", "a legacy API"],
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
  ["[a|b] old|legacy", "a legacy API"],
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
