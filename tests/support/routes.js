const { routeConsole } = require("../../src/entries/route");
const { useTerminal } = require("./terminal");

/** A terminal, and a `route` whose routes end with the test. */
function useRoutes() {
  const restores = [];
  afterEach(() => restores.splice(0).forEach((restore) => restore()));
  const terminal = useTerminal();
  return { terminal, route: (options) => restores[restores.push(routeConsole(options)) - 1] };
}

module.exports = { useRoutes };
