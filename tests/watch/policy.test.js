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
  expect(refusal(() => policyOf(options, { testPath: "a.test.js" }))).toContain(message);
});

test("failOnConsole refuses a misspelt option", () => {
  expect(refusal(() => failOnConsolePolicy({ shouldFailOnWarning: true }))).toBe(
    'failOnConsole: "shouldFailOnWarning" is not an option. Did you mean "shouldFailOnWarn"?',
  );
});
