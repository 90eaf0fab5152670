// Outside Jest and Vitest, equality comes from @jest/expect-utils, which has no diff.
function dialectUnder(framework) {
  let dialect;
  jest.isolateModules(() => {
    jest.doMock("../../src/platform/host", () => ({ runningFramework: () => framework }));
    dialect = require("../../src/run/equality").IN_TESTS;
  });
  jest.dontMock("../../src/platform/host");
  return dialect;
}

test.each([
  ["no framework", undefined],
  ["Jest", { expect }],
])("under %s, values compare as in toHaveBeenCalledWith", (_, framework) => {
  const equals = dialectUnder(framework).findEquals();
  const generate = function* (value) {
    yield value;
  };
  expect([
    equals([{ a: 1 }], [{ a: expect.any(Number) }]),
    equals([{ a: 1 }], [{ a: 2 }]),
    equals(generate(1), generate(1)),
    equals(generate(1), generate(2)),
  ]).toEqual([true, false, true, false]);
});

test("a framework's own equality and its custom testers are used", () => {
  const tools = { equals: (a, b, testers) => testers, customTesters: ["own"] };
  const framework = {
    expect: {
      extend: ({ mockConsoleKitTools }) =>
        (framework.expect.mockConsoleKitTools = () => ({
          asymmetricMatch: () =>
            mockConsoleKitTools.call({ ...tools, utils: { iterableEquality: "iterables" } }),
        })),
    },
  };
  expect(dialectUnder(framework).findEquals()(1, 1)).toEqual(["own", "iterables"]);
});

describe("the plain diff", () => {
  const diff = (...values) =>
    dialectUnder(undefined)
      .diff(...values)
      .split("\n");

  test("marks what differs, and leaves out what a matcher accepts at any depth", () => {
    const expected = [expect.any(String), { deep: { at: expect.any(Number) }, code: "A", id: 1 }];
    expect(diff(expected, ["x", { deep: { at: 7 }, code: "B", id: 1 }])).toEqual([
      "  [",
      "    'x',",
      "    {",
      "      deep: {",
      "        at: 7",
      "      },",
      "-     code: 'A',",
      "+     code: 'B',",
      "      id: 1",
      "    }",
      "  ]",
    ]);
  });

  test.each([
    ["a primitive", { a: 1 }, null, "- {"],
    ["another class", new Date(0), {}, "- 1970-01-01T00:00:00.000Z"],
    ["a matcher that refuses it", expect.any(String), {}, "- Any {"],
  ])("keeps what is expected beside %s", (_, expected, actual, first) => {
    expect(diff(expected, actual)[0]).toBe(first);
  });

  test("ends on values that contain themselves", () => {
    const circle = (code) => {
      const value = { code };
      return Object.assign(value, { self: value });
    };
    expect(diff(circle("A"), circle("B"))).toContain("+   code: 'B',");
  });
});
