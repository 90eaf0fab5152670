const { Scope, Test } = require("../../src/core/scope/scope");
const { FileRun, useRunner } = require("../../src/run/runner");
const { policyOf } = require("../../src/watch/policy");
const { startWatch } = require("../../src/watch/watch");

const withoutPlaces = (errors) =>
  errors.map(({ message }) => message.replace(/\n +logged at .*/g, "")).join("\n\n");

const JEST_LIKE = { resetSilencesSpies: true, afterRestoreAll() {}, runFinalChecks() {} };

/** The real watch, in this process, on a file whose steps the test takes by hand. */
class ScriptedRun {
  /** Each title that was printed, followed by its calls' messages. */
  printed = [];
  phase = "import";
  running = undefined;
  completeness = { skipped: [], cutShort: false };

  constructor(
    options = {},
    { rootDir = "/project", lifecycle, collector, framework = {}, readFile, ...runner } = {},
  ) {
    this.file = new FileRun(`${rootDir}/a.test.js`);
    this.scope = this.file.scope;
    this.runner = useRunner({
      file: this.file,
      layout: "sandboxed",
      framework: framework && { ...JEST_LIKE, ...framework },
      project: () => ({ rootDir, readFile }),
      lifecycle: {
        currentTest: () => this.running,
        currentSuite: () => this.scope,
        phase: () => this.phase,
        completeness: () => this.completeness,
        ...lifecycle,
      },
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

  /** Returns the text of the test's failures. */
  test(body, { before, after, failed = false, previous, name = "t" } = {}) {
    const { observer } = this.file;
    this.last = this.running = new Test(name, false, previous);
    this.phase = "test";
    observer.testStarted(this.running);
    for (const [step, action] of [
      ["hook", before],
      ["body", body],
      ["hook", after],
    ]) {
      observer.stepStarted(step);
      action?.();
    }
    const errors = this.running.end(failed);
    this.running = undefined;
    this.phase = "between";
    observer.suiteResumed(this.scope);
    return withoutPlaces(errors);
  }

  /** Runs `action` as a describe, starting in its beforeAll. */
  suite(action) {
    const outer = this.scope;
    this.phase = "beforeAll";
    this.file.observer.suiteStarted((this.scope = new Scope()));
    action();
    this.scope.end(false);
    this.file.observer.suiteResumed((this.scope = outer));
  }

  /** Returns the text of the file's failures. */
  end(failed = false) {
    return withoutPlaces(this.file.scope.end(failed));
  }
}

/** Returns a function that starts a run, which ends with the test at the latest. */
function useScriptedRuns() {
  const runs = [];
  afterEach(() => runs.splice(0).forEach((run) => run.end()));
  return (...args) => runs[runs.push(new ScriptedRun(...args)) - 1];
}

module.exports = { useScriptedRuns };
