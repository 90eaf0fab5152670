import { bypass } from "../../core/intercept/forwarding";
import { refuse } from "../../support/misuse";
import { shared } from "../../support/shared";
import { onDemand } from "../../platform/on-demand";
import { platform } from "../../platform/platform";
import { detectRunner } from "../detect";
import { render, titledEntries } from "../../failure/held-lines";
import { Run } from "../../run/run";
import { type Runner, useRunner } from "../../run/runner";
import { followDescribes } from "./describes";
import {
  findMocha,
  type Mocha,
  type MochaOptions,
  type MochaRunner,
  type MochaSuite,
  type Runnable,
} from "./globals";
import { MochaTests, SETUP_FILES } from "./tests";

type Starter = (runner: Runner) => void;

const state = shared("mocha", () => ({
  current: undefined as { runner: Runner; tests: MochaTests } | undefined,
  /** What a setup file asked for. It is done again for a run that comes after the watch has ended. */
  starter: undefined as Starter | undefined,
}));

/** Mocha defines these as the first test file loads. */
const inSetup = (): boolean => !("describe" in globalThis || "suite" in globalThis);

function join(mocha: Mocha): { runner: Runner; tests: MochaTests } {
  const { current, starter } = state();
  if (current && !current.runner.run.root.ended) return current;
  const rootDir = process.cwd();
  const run = new Run(rootDir, inSetup() ? SETUP_FILES : undefined);
  const tests = new MochaTests(run, mocha);
  const runner = useRunner({
    name: "Mocha",
    run,
    completeness: (path) => tests.completeness(path),
    layout: "shared",
    project: () => ({ name: undefined, rootDir }),
    output: {
      print(title, calls) {
        const text = render(titledEntries(title, calls));
        if (tests.lines) tests.lines.push(text.trimEnd());
        else platform.writeNow!(text);
      },
    },
  });
  state().current = { runner, tests };
  starter?.(runner);
  return { runner, tests };
}

function refuseUnknown({ prototype, Runnable, Runner, Suite }: Mocha): void {
  const needed: [object | undefined, ...string[]][] = [
    [prototype, "loadFilesAsync"],
    [Runnable?.prototype, "run"],
    [Runner?.prototype, "run", "fail"],
    [Suite?.prototype, "eachTest", "getHooks"],
  ];
  const missing = needed.flatMap(([owner = {}, ...names]) =>
    names.filter((one) => !(one in owner)),
  );
  if (!missing.length) return;
  refuse(
    "mock-console-kit/mocha",
    `this Mocha has no ${missing.join(" or ")}, so no test can be watched and no mock restored. Use Mocha 8.2 to 12.`,
  );
}

/** Follows Mocha's classes, and adds no hook: a root hook that throws aborts the rest of the run. */
function follow(mocha: Mocha): void {
  const {
    Suite,
    Runner: { prototype: runner },
    Runnable: { prototype: runnable },
  } = mocha;
  const [emitOnSuite, { emit, run }] = [Suite.prototype.emit, runner];
  // eslint-disable-next-line @typescript-eslint/unbound-method -- called with its receiver below
  const runOne = runnable.run;
  const { loadFilesAsync } = mocha.prototype;
  const preloaded = inSetup();
  const latest = (): MochaTests => state().current!.tests;
  /** The runners that we follow. A test may run a Mocha of its own, which is left alone. */
  const roles = new WeakMap<object, "runs tests" | "hands them to workers">();

  Suite.prototype.emit = function (name, ...args) {
    const [part, path] = args;
    const { running } = latest();
    // Each file is announced before and after it loads. An interface is set up the same way, with none.
    if (!running && typeof path === "string") {
      if (name === "pre-require") join(mocha).tests.loading(path);
      if (name === "post-require") latest().loading();
    }
    const defines = /^(?:test|suite|(?:before|after)(?:All|Each))$/.test(name as string);
    if (defines && (!running || latest().owns(this as MochaSuite)))
      latest().defined(part as Runnable, name === "test");
    const result = emitOnSuite.call(this, name, ...args);
    if (!running && name === "pre-require") followDescribes(part as object, latest());
    return result;
  };
  mocha.prototype.loadFilesAsync = function (...args) {
    return (loadFilesAsync.apply(this, args) as Promise<void>).catch((error: unknown) => {
      if (!latest().running) state().current!.runner.run.failToLoad();
      throw error;
    });
  };
  runner.run = function (...args) {
    if (!latest().running) {
      const { isWorker, watch } = (args[1] as { options?: MochaOptions })?.options ?? {};
      const pauses = preloaded && Boolean(isWorker ?? watch);
      roles.set(this as object, "runs tests");
      join(mocha).tests.runStarted(this as MochaRunner, { pauses, partial: Boolean(isWorker) });
    }
    return run.apply(this, args);
  };
  runner.emit = function (name, ...args) {
    // The parallel runner has a `run` of its own. What its process logs needs a verdict too.
    if (name === "start" && !latest().running) {
      roles.set(this as object, "hands them to workers");
      join(mocha).tests.runStarted(this as MochaRunner, { pauses: false, partial: true });
    }
    const role = roles.get(this as object);
    if (role === "runs tests") {
      const error = latest().event(name as string, args[0], args[1]);
      if (error) args[1] = error;
    }
    if (name === "end" && role) {
      latest().runEnded();
      roles.delete(this as object);
    }
    // Reporters print through the console.
    return bypass(console, () => emit.call(this, name, ...args));
  };
  runnable.run = function (this: Runnable, done) {
    if (latest().owns(this)) latest().runOne(this, (finish) => runOne.call(this, finish), done);
    else runOne.call(this, done);
  };
}

/** Joins the Mocha of this process, once. Returns the function that acts on its run. */
export function connectMocha(): ((starter: Starter) => void) | undefined {
  if (detectRunner() !== "Mocha") return undefined;
  const mocha = findMocha()!;
  if (!state().current) {
    refuseUnknown(mocha);
    // A test is judged before its `afterEach` hooks can restore a file system that it has replaced.
    onDemand("failure-text");
    join(mocha);
    follow(mocha);
  }
  return (starter) => {
    const { runner } = state().current!;
    if (!runner.run.root.ended) starter(runner);
    if (runner.run.root.ended || inSetup()) state().starter = starter;
  };
}
