// How to run a project on each runner. `settings` are named the same for all of them.
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const { join } = require("node:path");
const { launchOptions } = require("./chromium");
const { installed, JEST, MARK, NODE, Project, versionOf, VITEST } = require("./project");

// For the rows that run on Playwright too, where a call is the page's and must be awaited.
const PORTABLE = `globalThis.log = (level, ...args) => console[level](...args);
  globalThis.logged = (pattern) => expect(console).toHaveLoggedMatching(pattern);`;

const ROOT_HOOK = "const rootHook = (name, hook) => globalThis[name](hook);";

function withDialects(project) {
  fs.cpSync(join(__dirname, "dialects"), project.path("dialects"), { recursive: true });
  return project;
}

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
  coverage: {
    config: `collectCoverage: true, coverageReporters: [], transform: { "[.]js$": "babel-jest" }`,
  },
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
  globals: `${MARK} ${PORTABLE} globalThis.mocker = jest;`,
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
  globals: `${MARK} ${PORTABLE} globalThis.mocker = vi;`,
  watchSetup: (options = "") =>
    `import { watchConsole } from "mock-console-kit/vitest"; watchConsole(${options});`,
  run(project, { config, ...options }) {
    const inOrder = [`sequence: { setupFiles: "list" }`, config].filter(Boolean).join(", ");
    return project.vitest(withSettings(VITEST_SETTINGS, { ...options, config: inOrder }));
  },
};

const inChromium = {
  ...onVitest,
  name: "Vitest in Chromium",
  version: versionOf("@vitest/browser-playwright"),
  globals: `import kit from "mock-console-kit"; globalThis.require = () => kit; ${onVitest.globals}`,
  run(project, { config, ...options }) {
    const browser = `browser: {
      enabled: true, headless: true, screenshotFailures: false, instances: [{ browser: "chromium" }],
      provider: playwright({ launchOptions: ${JSON.stringify(launchOptions())} }),
    }`;
    // Vite serves files from the workspace alone, and the packages are above the project.
    fs.writeFileSync(join(project.dir, "../pnpm-workspace.yaml"), "");
    const prelude = `import { playwright } from "@vitest/browser-playwright";`;
    return onVitest.run(project, {
      ...options,
      prelude,
      config: [browser, config].filter(Boolean).join(", "),
    });
  },
};

/** The table of behaviours asserts with the `expect` package on runners that have none. */
const hasExpect = versionOf("mocha") && versionOf("expect");

const onNodeTest = {
  name: "node:test",
  version: hasExpect && parseInt(execFileSync(NODE, ["-p", "process.versions.node"])),
  entry: "mock-console-kit/node-test",
  globals: `${MARK} ${PORTABLE} require("./dialects/node-test");`,
  watchSetup: (options = "") => `require("mock-console-kit/node-test").watchConsole(${options});`,
  run(project, { setup, args = [], ...options }) {
    const reporters = ["spec", "./dialects/node-test-reporter.js"].flatMap((name) => [
      `--test-reporter=${name}`,
      "--test-reporter-destination=stdout",
    ]);
    const imports = setup.flatMap((file) => ["--import", file]);
    return withDialects(project).withResults(
      [...imports, "--test", ...reporters, ...args, ...project.testFiles],
      options,
    );
  },
};

const MOCHA = installed(versionOf("mocha") >= 10 ? "mocha/bin/mocha.js" : "mocha/bin/mocha");

const onMocha = {
  name: "Mocha",
  version: hasExpect && versionOf("mocha"),
  entry: "mock-console-kit/mocha",
  globals: `${MARK} ${PORTABLE} require("./dialects/mocha");`,
  watchSetup: (options = "") => `require("mock-console-kit/mocha").watchConsole(${options});`,
  rootHook: "const rootHook = (name, hook) => { exports.mochaHooks = { [name]: hook }; };",
  // Several files would share their top-level hooks, unless each has a run of its own.
  run(
    project,
    {
      setup,
      settings = [],
      args = project.testFiles.length > 1 ? ["--parallel", "--jobs=2"] : [],
      ...options
    },
  ) {
    // Mocha would look for a package beside its own real path, which in a rig of links is elsewhere.
    project.write({ "entry.js": `require("mock-console-kit/mocha");` });
    const requires = setup.flatMap((file) => [
      "--require",
      file.startsWith(".") ? file : "./entry.js",
    ]);
    const command = [
      MOCHA,
      "--reporter=./dialects/mocha-reporter.js",
      "--timeout=20s",
      ...(settings.includes("allowUncaught") ? ["--allow-uncaught"] : []),
    ];
    return withDialects(project).withResults(
      [...command, ...requires, ...args, ...project.testFiles],
      options,
    );
  },
};

const onPlaywright = {
  name: "Playwright",
  version: versionOf("@playwright/test"),
  globals: `${MARK} Object.assign(globalThis, require("./dialects/playwright"));`,
  watchSetup: (options = "") => `module.exports = ${options || "{}"};`,
  run(project, { config = "", args = [], reporters = "", ...options }) {
    project.write({
      "playwright.config.js": `require("./globals.js");
        module.exports = {
          workers: 1,
          reporter: [${reporters} ["list"], ["./dialects/playwright-reporter.js"]],
          use: { launchOptions: ${JSON.stringify(launchOptions())}, watchConsole: require("./setup.js") },
          ${config}
        };`,
    });
    return withDialects(project).withResults(
      [installed("@playwright/test/cli.js"), "test", ...args],
      options,
    );
  },
};

/**
 * Runs test files under the watch. `options` is the source of its argument; with `false`, only the
 * runner's entry is loaded. `before` and `after` are the sources of an earlier and a later setup file,
 * and `modules` are the other files that those load.
 */
function watched(runner, files, { options, before = "", after, modules, ...rest } = {}) {
  const project = new Project({
    "globals.js": `${runner.globals}\n${before}`,
    "setup.js": runner.watchSetup(options || ""),
    ...(after && { "later.js": (runner.rootHook ?? ROOT_HOOK) + after }),
    ...modules,
    ...files,
  });
  const setup = ["./globals.js", options === false ? runner.entry : "./setup.js"];
  if (after) setup.push("./later.js");
  return runner.run(project, { setup, ...rest });
}

module.exports = {
  inChromium,
  MOCHA,
  onJest,
  onMocha,
  onNodeTest,
  onPlaywright,
  onVitest,
  watched,
};
