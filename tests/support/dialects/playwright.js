// `log` runs in a page, and `logged` asserts on it. The rest are Playwright's own.
const { expect, test: base } = require("mock-console-kit/playwright");

let current;

module.exports = {
  log: (level, ...args) =>
    current.page.evaluate(([name, values]) => console[name](...values), [level, args]),
  logged: (pattern) => expect(current.pageConsole).toHaveLoggedMatching(pattern),
  test: base.extend({
    inUse: [({ page, pageConsole }, use) => use((current = { page, pageConsole })), { auto: true }],
  }),
};
