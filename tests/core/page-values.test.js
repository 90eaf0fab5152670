// How a browser's values become text. Real browsers are in tests/browser.
const { format } = require("node:util");
const fc = require("fast-check");
const { portableFormat } = require("../../src/platform/portable-format");
const { snapshotForMockConsole } = require("../../src/runners/playwright/snapshot");
const { thrownText, valueOf } = require("../../src/runners/playwright/values");

const fromPage = (value) => valueOf(JSON.parse(JSON.stringify(snapshotForMockConsole(value))));
const withStack = (error, stack = `${error}\n    at pay (http://shop.test/a.js:1:2)`) =>
  Object.assign(error, { stack });

describe("a page's value prints as it would on Node", () => {
  class Order {
    id = 1;
  }
  const cycle = { list: [] };
  cycle.list.push(cycle);

  test.each([
    ["nested past Node's depth", { a: { b: { c: { d: { e: 1 } } }, empty: { list: [] } } }],
    [
      "what JSON lacks",
      [undefined, NaN, -Infinity, -0, 5n, Symbol("s"), /x/g, new Date(0), function pay() {}],
    ],
    ["collections", [new Map([[{ k: 1 }, "v"]]), new Set([1]), Array(150).fill("x")]],
    ["instances", [new Order(), Object.create(null)]],
    ["a cycle", cycle],
    [
      "a getter",
      {
        get total() {
          throw new Error("read");
        },
      },
    ],
    ["a key named __proto__", JSON.parse(`{ "__proto__": { "a": 1 } }`)],
    [
      "a cause",
      withStack(Object.assign(new TypeError("x", { cause: { status: 5 } }), { code: "E" })),
    ],
    ["an AggregateError", withStack(new AggregateError([withStack(new Error("one"))], "all"))],
  ])("%s", (_, value) => expect(format(fromPage(value))).toBe(format(value)));

  test("any JSON", () => {
    const sameText = (value) => expect(format(fromPage(value))).toBe(format(value));
    fc.assert(fc.property(fc.jsonValue({ maxDepth: 5 }), sameText), { seed: 1, numRuns: 300 });
  });
});

test("a huge or unreadable value is cut short", () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  const wide = Object.fromEntries(Array.from({ length: 130 }, (_, i) => [`k${i}`, i]));
  expect(format(fromPage({ proxy }))).toBe("{ proxy: [unreadable] }");
  expect(format(fromPage(wide))).toMatch(/k99: 99,\n {2}'…': 30 more\n\}$/);
});

test.each([
  ["x", "x"],
  [null, "null"],
  [{ status: 500 }, "{ status: 500 }"],
  [new TypeError("two\nlines"), "TypeError: two\nlines"],
  [new Error("x", { cause: "full" }), "Error: x {\n  [cause]: 'full'\n}"],
])("a throw of %p reads %p", (value, text) => expect(thrownText(fromPage(value))).toBe(text));

describe("without Node", () => {
  const input = { [Symbol.toStringTag]: "HTMLInputElement" };
  Object.setPrototypeOf(input, { nodeType: 1, outerHTML: `<input title="a > b">text</input>` });

  test.each([
    ["V8", "Error: x\n    at pay (http://shop.test/a.js:1:2)"],
    ["Firefox and Safari", "pay@http://shop.test/a.js:1:2\n"],
  ])("an Error has its stack from %s, and its cause", (_, stack) => {
    expect(portableFormat(withStack(new Error("x", { cause: 5 }), stack))).toBe(
      "Error: x\n    at pay (http://shop.test/a.js:1:2) {\n  [cause]: 5\n}",
    );
  });

  test("an element is its opening tag", () =>
    expect(portableFormat({ input })).toBe(`{ input: <input title="a > b"> }`));
});
