const { Run } = require("../../src/run/run");
const { useRunner } = require("../../src/run/runner");
const { policyOf } = require("../../src/watch/policy");
const { startWatch } = require("../../src/runners/start-watch");

const withoutPlaces = (errors) =>
  errors.map(({ message }) => message.replace(/\n +logged at .*/g, "")).join("\n\n");

const JEST_LIKE = { resetSilencesSpies: true, afterRestoreAll() {}, runFinalChecks() {} };

/** The real watch, in this process, on a file whose steps the test takes by hand. */
class ScriptedRun {
  /** Each title that was printed, followed by its calls' messages. */
  printed = [];
  /** The test that the async context would name. */
  traced = undefined;
  completeness = { skipped: [], cutShort: false };
  #keys = new WeakMap();

  constructor(
    options = {},
    { rootDir = "/project", collector, framework = {}, readFile, model, ...runner } = {},
  ) {
    this.model = model ?? new Run(`${rootDir}/a.test.js`);
    this.model.trace = () => this.traced;
    this.file = this.model.root;
    this.scope = this.model.owner;
    this.runner = useRunner({
      run: this.model,
      layout: "sandboxed",
      framework: framework && { ...JEST_LIKE, ...framework },
      project: () => ({ rootDir, readFile }),
      completeness: () => this.completeness,
      output: {
        collector,
        print: (title, calls) => this.printed.push([title, ...calls.map(({ message }) => message)]),
      },
      ...runner,
    });
    this.watch(options);
  }

  /** Takes the watch's options, or a function that makes a policy. */
  watch(options) {
    const make = typeof options === "function" ? options : (setting) => policyOf(options, setting);
    startWatch("watchConsole", this.runner, make);
  }

  /** Starts a test, and leaves it in its body. */
  begin({ name = "t", previous, concurrent, parent = this.scope, timeLimit, before } = {}) {
    const { model } = this;
    const key = this.#keys.get(previous) ?? {};
    if (parent === this.scope) model.enter(parent, "between");
    const test = (this.last = model.open(key, { name, parent, concurrent, timeLimit }));
    this.#keys.set(test, key);
    model.enter(test, "beforeEach");
    before?.();
    model.enter(test, "body");
    return test;
  }

  /** Returns the text of the scope's failures. */
  close(scope, failed = false) {
    return withoutPlaces(this.model.close(scope, failed));
  }

  /** Returns the text of the test's failures. */
  test(body, { after, failed = false, ...details } = {}) {
    const test = this.begin(details);
    body?.();
    this.model.enter(test, "afterEach");
    after?.();
    return this.close(test, failed);
  }

  /** Runs `action` as a describe, starting in its beforeAll. */
  suite(action) {
    const outer = this.scope;
    this.model.enter((this.scope = this.model.describe({}, outer)), "beforeAll");
    action();
    this.close(this.scope);
    this.scope = outer;
  }

  /** Returns the text of the file's failures. */
  end(failed = false) {
    return this.close(this.file, failed);
  }
}

/** Returns a function that starts a run, which ends with the test at the latest. */
function useScriptedRuns() {
  const runs = [];
  afterEach(() => runs.splice(0).forEach((run) => run.end()));
  return (...args) => runs[runs.push(new ScriptedRun(...args)) - 1];
}

module.exports = { useScriptedRuns };
