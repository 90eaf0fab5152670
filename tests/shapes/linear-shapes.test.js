const { stringEndsIn } = require("../../src/core/call/quotes");
const { shaperOf } = require("../../src/shapes/shaper");
const { countSteps } = require("../support/regexp-steps");

/** The RegExps whose work more than triples where the input doubles. Quadratic work quadruples. */
function superlinear(action) {
  const [short, long] = [40, 80].map((times) => countSteps(() => action(times)));
  return [...long]
    .filter(([key, steps]) => steps > 3 * (short.get(key) ?? 0) + 200)
    .map(([key]) => key);
}

test("the count of steps tells a quadratic RegExp from a linear one", () => {
  expect(superlinear((times) => [/a+b/, /^a+b/].map((one) => one.test("a".repeat(times))))).toEqual(
    ["/a+b/"],
  );
});

// A start, a part to repeat and an end, which is cut off or is not what the start promised.
test.each([
  ['x {"a":"', '\\"k\\":\\"v\\\\n\\",', ""],
  ["x { a: '", "\\'", "\\n"],
  ["\\n", "'a' +\n  ", "'"],
  ["x ", "{ a: [ ", ""],
  ["x", " {}", ""],
  ["x {", " ", "!"],
  ["x [ ", "a", "!"],
  ["", "Ab", "! {}"],
  ["x ", "Array", "("],
  ["x\n  at f", " (a:1", "!"],
  ["x\n  at ", "a.b:1", "!"],
  ["x\n  at f (a:1", ")", "!"],
  ["x\n  in a (at ", ") ", "!"],
  ["x\n    at f (a:1) ", "at a:1:", "!"],
  ["x", "\n    at f (a:1) b", ""],
  ["x\n", " ", "!"],
  ["x", "\n  at a", ""],
  ["x", "\n  at <", ""],
  ["", "/", "!"],
  ["", "\\", "!"],
  ["", "/a", "!"],
  ["/", "a.", "1"],
  ["", " /tmp/a", ""],
  ["", "1", "x"],
  ["", "1,", "1x"],
  ["", "1_", "1x"],
  ["", "1\u00a0", "x"],
  ["", "abc", "x"],
  ["", "abcdef12-", ""],
  ["", "2026-01-", ""],
  [":r", "a", ""],
  ["", "_r_", ""],
  ["", "?a=", ""],
  ["?", "a", ""],
  ["", "1 Dec ", ""],
  ["1 GMT (", "a ", ""],
  ["", "a-Bcxlgt", ".p"],
  ["", "a-Bcxlgtxq.js ", ""],
  ["\x1b[", "1;", ""],
  ["good { ", "code: 'a', ", "}"],
  ["good { error: Error: ", ", ", "}"],
  ["good [ ", "Error: a ", "]"],
  ['good {"a":"{', '\\"code\\":\\"', '"}'],
  ["good { errors: [ ", "'a', ", "] }"],
  ["good ", "{ errors: ", "}"],
  ["good { ", "errors: { a: [ 'b' ] }, ", "}"],
  ["", "1, ", "x"],
  ["", "abcdef12,", "x"],
  ["", "aB3/", "!"],
  ["", "\n\n  <a", ""],
])("each RegExp of a shape is linear on %j, many of %j, and %j", (start, part, end) => {
  const shapeAll = (times) => shaperOf("/my app")(`no ${start}${part.repeat(times)}${end}`);
  expect(superlinear(shapeAll)).toEqual([]);
});

test.each([
  ["never closes", ""],
  ["is too long", '"'],
])("a string that %s is not read again from each quote that it escapes", (_, end) => {
  const text = `"${'\\"'.repeat(1000)}${end}`;
  let reads = 0;
  const counted = new Proxy([...text], { get: (target, key) => (reads++, target[key]) });
  const endOf = stringEndsIn(counted, 10);
  const starts = [...text.matchAll(/"/g)].map(({ index }) => index);
  expect(starts.findIndex((start) => endOf(start))).toBe(end ? 990 : -1);
  expect(reads).toBeLessThan(10 * text.length);
});
