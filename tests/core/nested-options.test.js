const { followUse } = require("../../src/runners/playwright/nested-options");

test.each([[{}], [{ [Symbol("testType")]: { _use() {} } }]])(
  "a Playwright that lacks a private name is refused: %#",
  (test) => {
    expect(() => followUse(test)).toThrow("cannot follow this Playwright's test.use. Upgrade");
  },
);
