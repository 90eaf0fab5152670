// How to run a project on each runner. `settings` are named the same for all of them.
const { JEST, MARK, Project, VITEST } = require("./project");

const pick = (table, settings) =>
  settings.map((name) => table[name] ?? { config: `${name}: true` });

function withSettings(table, { settings = [], config, args, ...rest }, usualArgs = []) {
  const chosen = pick(table, settings);
  return {
    ...rest,
    config: [...chosen.map((one) => one.config), config].filter(Boolean).join(", "),
    args: [...(args ?? usualArgs), ...chosen.flatMap((one) => one.args ?? [])],
  };
}

const JEST_SETTINGS = {
  jsdom: { config: `testEnvironment: "jsdom"` },
  silent: { args: ["--silent=true"] },
  inProcess: {},
  verbose: { args: ["--verbose"] },
  workers: { args: ["-w2", "--no-cache"] },
};

const VITEST_SETTINGS = {
  resetMocks: { config: "mockReset: true" },
  jsdom: { config: `environment: "jsdom"` },
  silent: { args: ["--silent=true"] },
  inProcess: { args: ["--pool=threads"] },
  verbose: { config: "disableConsoleIntercept: true" },
  workers: { args: ["--pool=vmThreads"] },
};

const onJest = {
  name: "Jest",
  version: JEST,
  entry: "mock-console-kit/jest",
  globals: `${MARK} globalThis.mocker = jest;`,
  watchSetup: (options = "") => `require("mock-console-kit/jest").watchConsole(${options});`,
  run: (project, options) =>
    project.jest(
      withSettings(
        JEST_SETTINGS,
        options,
        options.settings?.includes("workers") ? [] : ["-i", "--ci"],
      ),
    ),
};

const onVitest = {
  name: "Vitest",
  version: VITEST,
  entry: "mock-console-kit/vitest",
  globals: `${MARK} globalThis.mocker = vi;`,
  watchSetup: (options = "") =>
    `import { watchConsole } from "mock-console-kit/vitest"; watchConsole(${options});`,
  run(project, { config, ...options }) {
    const inOrder = [`sequence: { setupFiles: "list" }`, config].filter(Boolean).join(", ");
    return project.vitest(withSettings(VITEST_SETTINGS, { ...options, config: inOrder }));
  },
};

/**
 * Runs test files under the watch. `options` is the source of its argument; with `false`, only the
 * runner's entry is loaded. `before` is the source of an earlier setup file.
 */
function watched(runner, files, { options, before = "", ...rest } = {}) {
  const project = new Project({
    "globals.js": `${runner.globals}\n${before}`,
    "setup.js": runner.watchSetup(options || ""),
    ...files,
  });
  const setup = ["./globals.js", options === false ? runner.entry : "./setup.js"];
  return runner.run(project, { setup, ...rest });
}

module.exports = { onJest, onVitest, watched };
