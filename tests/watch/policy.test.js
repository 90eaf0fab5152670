const { failOnConsolePolicy } = require("../../src/watch/fail-on-console");
const { policyOf } = require("../../src/watch/policy");
const { refusal } = require("../support/messages");

test.each([
  [{ failon: [] }, 'watchConsole: "failon" is not an option. Did you mean "failOn"?'],
  [
    { failOn: ["warning"] },
    'watchConsole: failOn: "warning" is not a console method. Did you mean "warn"?',
  ],
  [{ capture: ["error"] }, 'watchConsole: capture: "error" is not a level that can be captured.'],
  [
    { print: true },
    "watchConsole: print: true is not a print mode. Use one of: on-failure, always, never.",
  ],
  [{ skip: /x/ }, "watchConsole: skip must be a function, but is a RegExp."],
  [{ ignoreFrames: ["a", 1] }, "watchConsole: ignoreFrames[1]: 1 is not text."],
  [
    null,
    "watchConsole: expected an object with any of failOn, print, rules, skip, ignoreFrames, capture",
  ],
])("watchConsole(%p) is refused", (options, message) => {
  expect(refusal(() => policyOf(options, { testPath: "a.test.js", dialect: {} }))).toContain(
    message,
  );
});

test("failOnConsole refuses a misspelt option", () => {
  expect(refusal(() => failOnConsolePolicy({ shouldFailOnWarning: true }))).toBe(
    'failOnConsole: "shouldFailOnWarning" is not an option. Did you mean "shouldFailOnWarn"?',
  );
});

describe("a second watchConsole", () => {
  const after = (earlier, options) =>
    policyOf(options, { testPath: "a.test.js", dialect: {}, earlier }).options;
  const rules = [{ match: "password reset" }, { match: "password", fail: true }];

  test("keeps the exceptions of a list that it repeats", () => {
    const more = [...rules, { match: "known" }];
    expect(after({ rules }, { rules: more }).rules).toEqual(more);
  });

  test("keeps what the first's rules need to see a call", () => {
    const first = { rules, capture: ["stdout"], ignoreFrames: ["logger"] };
    expect(after(first, {})).toMatchObject({ ...first, rules: [rules[1]] });
  });

  test("names a wrong rule by its place in its own list", () => {
    expect(refusal(() => after({ rules }, { rules: [{}] }))).toContain(
      "rules[0]: match is missing",
    );
  });
});
