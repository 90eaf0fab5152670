const { Console } = require("node:console");

/** A real Node console, and what it has written. */
function createTerminal() {
  const terminal = { stdout: "", stderr: "" };
  const stream = (name) => ({ write: (text) => (terminal[name] += text) });
  terminal.console = new Console({
    stdout: stream("stdout"),
    stderr: stream("stderr"),
    ignoreErrors: false,
    colorMode: false,
  });
  return terminal;
}

/** Makes a fresh one the global console in each test. */
function useTerminal() {
  const real = console;
  let terminal;
  beforeEach(() => {
    terminal = createTerminal();
    globalThis.console = terminal.console;
  });
  afterEach(() => {
    for (const mock of require("../../src/mock/registry").mocks().active) mock.restore();
    globalThis.console = real;
  });
  return new Proxy({}, { get: (_, key) => terminal[key] });
}

module.exports = { createTerminal, useTerminal };
