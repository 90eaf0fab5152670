// Runs one set-up of a suite on each runner. `setup` is the source of its setup file.
const { readFileSync } = require("node:fs");
const { launchOptions } = require("../tests/support/chromium");
const { installed } = require("../tests/support/project");

const COMMANDS = {
  jest: (project, { setup, config = "", args = [], nodeArgs, env }) =>
    project.jest({
      setup: setup ? ["./setup.js"] : [],
      // Jest's default transform, which the test projects turn off.
      config: `transform: undefined, ${config}`,
      args: ["-i", "--verbose=false", ...args],
      nodeArgs,
      env,
      report: false,
    }),

  vitest: (project, { args = [] }) =>
    project.vitest({
      setup: ["./setup.js"],
      config: `reporters: ["default"]`,
      args: ["--maxWorkers=1", ...args],
    }),

  nodeTest: (project) =>
    project.node([
      "--import",
      "./setup.js",
      "--test",
      "--test-concurrency=1",
      "--test-reporter=dot",
      ...project.testFiles,
    ]),

  mocha: (project, { nodeArgs = [], env }) =>
    project.node(
      [
        ...nodeArgs,
        installed("mocha/bin/mocha.js"),
        "--require=./setup.js",
        "--reporter=dot",
        "*.test.js",
      ],
      { env },
    ),

  playwright(project) {
    const config = { workers: 1, reporter: "dot", use: { launchOptions: launchOptions() } };
    project.write({ "playwright.config.js": `module.exports = ${JSON.stringify(config)};` });
    return project.node([installed("@playwright/test/cli.js"), "test"]);
  },
};

/** The CPU seconds of this process's finished children, with all of theirs. Linux counts in hundredths. */
function childrensTime() {
  const fields = readFileSync("/proc/self/stat", "utf8").split(") ")[1].split(" ");
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

/** `seconds` is the CPU time of the whole process tree. */
async function runOnce(runner, project, variant) {
  project.write({ "setup.js": variant.setup ?? "" });
  const start = childrensTime();
  const { code, output } = await COMMANDS[runner](project, variant);
  if (code !== 0) throw new Error(`The suite failed:\n${output.slice(-3000)}`);
  return { seconds: childrensTime() - start, output };
}

module.exports = { runOnce };
