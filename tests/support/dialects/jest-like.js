/** Gives a runner without them the parts of Jest's globals that the table of behaviours uses. */
module.exports = function defineGlobals({ test, skip, ...others }) {
  const each = (rows) => (title, body) => {
    for (const row of rows) globalThis.test(title.replace("%i", row), () => body(row));
  };
  const { expect } = require("expect");
  expect.extend(require("mock-console-kit").matchers);
  const { ModuleMocker } = require("jest-mock");
  const mocker = Object.assign(new ModuleMocker(globalThis), { resetModules() {} });
  Object.assign(globalThis, others, { expect, mocker, test: Object.assign(test, { skip, each }) });
};
