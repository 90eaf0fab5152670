const { spawn } = require("node:child_process");
const fs = require("node:fs");
const { dirname, join } = require("node:path");
const { resultsOf } = require("./results");

const RIG = process.env.RIG;
const installed = (...path) => join(RIG, "node_modules", ...path);
const RIG_NODE = join(RIG, "node/bin/node");
const NODE = fs.existsSync(RIG_NODE) ? RIG_NODE : process.execPath;

/** Major and minor as one number, such as 30.05 for 30.5; 0 where the rig lacks the package. */
function versionOf(name) {
  if (!fs.existsSync(installed(name))) return 0;
  const [major, minor] = JSON.parse(fs.readFileSync(installed(name, "package.json"))).version.split(
    ".",
  );
  return Number(major) + minor / 100;
}

const JEST = versionOf("jest");
const VITEST = versionOf("vitest");

function cleanEnvironment() {
  const inherited = Object.entries(process.env).filter(
    ([name]) =>
      !/^(CI$|BROWSERS|JEST|MOCK_CONSOLE|NODE_|FORCE_COLOR|GITHUB_ACTIONS|npm_)/.test(name),
  );
  return { ...Object.fromEntries(inherited), NO_COLOR: "1" };
}

/** A user's project inside the rig. */
class Project {
  constructor(files) {
    this.dir = fs.mkdtempSync(join(RIG, "project-"));
    this.write({ "package.json": "{}", ...files });
  }

  path(name) {
    return join(this.dir, name);
  }

  /** A package's file: from the project's own copy, if it has one, or from the rig's. */
  installed(path) {
    const own = this.path(`node_modules/${path}`);
    return fs.existsSync(own) ? own : installed(path);
  }

  get testFiles() {
    return fs.readdirSync(this.dir).filter((name) => name.endsWith(".test.js"));
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), content);
    }
    return this;
  }

  read(name) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  /** `until` stops the process as soon as its output holds that text. */
  node(args, { env, until, cwd = this.dir } = {}) {
    const child = spawn(NODE, args, {
      cwd,
      env: { ...cleanEnvironment(), ...env },
      stdio: ["ignore", "pipe", "pipe"],
      timeout: 150_000,
    });
    let output = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text) => {
        output += text;
        if (until && output.includes(until)) child.kill("SIGKILL");
      });
    }
    return new Promise((resolve) => child.on("close", (code) => resolve({ code, output })));
  }

  /** `config` is the source of extra Jest options. */
  jest({ setup = [], config = "", args = ["-i"], nodeArgs = [], report = true, ...options } = {}) {
    this.write({
      "jest.config.cjs": `module.exports = {
        transform: {},
        testEnvironment: "node",
        testRegex: "\\\\.test\\\\.[cm]?js$",
        moduleFileExtensions: ["js", "cjs", "mjs", "json"],
        cacheDirectory: ${JSON.stringify(join(RIG, "cache"))},
        reporters: ["default"],
        setupFilesAfterEnv: ${JSON.stringify(setup)},
        ${config}
      };`,
    });
    const command = [...nodeArgs, this.installed("jest/bin/jest.js"), ...args];
    return report ? this.#report([...command, "--json"], options) : this.node(command, options);
  }

  vitest({ setup = [], config = "", prelude = "", args = [], command = ["run"], ...options } = {}) {
    this.write({
      "vitest.config.mjs": `${prelude} export default { test: {
        globals: true,
        setupFiles: ${JSON.stringify(setup)},
        reporters: ["default", "json"],
        ${config}
      } };`,
    });
    return this.#report([this.installed("vitest/vitest.mjs"), ...command, ...args], options);
  }

  #report(args, options) {
    return this.withResults([...args, "--outputFile=result.json"], options);
  }

  /** Runs a command that writes result.json in Jest's format. */
  async withResults(args, options) {
    fs.rmSync(this.path("result.json"), { force: true });
    const run = await this.node(args, options);
    const json = fs.existsSync(this.path("result.json"))
      ? JSON.parse(this.read("result.json"))
      : {};
    return resultsOf({ ...run, project: this }, json);
  }
}

// `mark("a")` logs as <<a>>, which a code frame of the source can never be mistaken for.
const MARK = `globalThis.mark = (name) => "<<" + name + ">>";
globalThis.sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));`;

/** `describe` or `test`, skipped where the rig cannot run it. */
const when = (condition, define = describe) => (condition ? define : define.skip);

module.exports = { installed, NODE, JEST, MARK, Project, versionOf, VITEST, when };
