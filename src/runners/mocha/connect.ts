import { bypass } from "../../core/intercept/handover";
import { shared } from "../../core/support/shared";
import { platform } from "../../platform/platform";
import { detectRunner } from "../detect";
import { render, titledEntries } from "../held-lines";
import { FileRun, type Runner, useRunner } from "../runner";
import { findMocha, type Mocha, type MochaRunner, type Runnable } from "./globals";
import { MochaLifecycle } from "./lifecycle";

type Starter = (runner: Runner) => void;

/** A parallel worker has one run for each file, and the process that starts the workers has none. */
const state = shared("mocha", () => ({
  followed: false,
  run: undefined as { runner: Runner; lifecycle: MochaLifecycle } | undefined,
  starter: undefined as Starter | undefined,
}));

function currentRun(mocha: Mocha): MochaLifecycle {
  const current = state();
  if (current.run && !current.run.runner.file.scope.ended) return current.run.lifecycle;
  const rootDir = process.cwd();
  const file = new FileRun(rootDir);
  const lifecycle = new MochaLifecycle(file, mocha);
  const runner = useRunner({
    name: "Mocha",
    file,
    lifecycle,
    expects: "mock",
    project: () => ({ name: undefined, rootDir }),
    output: {
      print(title, calls) {
        const text = render(titledEntries(title, calls));
        if (lifecycle.lines) lifecycle.lines.push(text.trimEnd());
        else platform.writeNow!(text);
      },
    },
  });
  current.run = { runner, lifecycle };
  current.starter?.(runner);
  return lifecycle;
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
  const runs = new WeakMap<object, MochaLifecycle>();
  let active: MochaLifecycle | undefined;

  Suite.prototype.emit = function (name, ...args) {
    // Each file is announced before and after it loads. An interface is set up the same way, with none.
    const path = args[1];
    const loading = !active && typeof path === "string";
    if (loading && name === "pre-require") currentRun(mocha).files.enter(path);
    if (loading && name === "post-require") currentRun(mocha).files.enter();
    if (name === "beforeAll" || name === "afterAll")
      state().run?.lifecycle.hookAdded(args[0] as object);
    return emitOnSuite.call(this, name, ...args);
  };
  mocha.prototype.loadFilesAsync = function (...args) {
    return (loadFilesAsync.apply(this, args) as Promise<void>).catch((error: unknown) => {
      if (!active) state().run?.runner.file.failToLoad();
      throw error;
    });
  };
  runner.run = function (...args) {
    // A test may run a Mocha of its own, which is left alone.
    if (!active) {
      runs.set(this as object, (active = currentRun(mocha)));
      active.runStarted(this as MochaRunner);
    }
    return run.apply(this, args);
  };
  runner.emit = function (name, ...args) {
    const lifecycle = runs.get(this as object);
    lifecycle?.event(name as string, args[0]);
    if (lifecycle && name === "end") active = undefined;
    // Reporters print through the console.
    return bypass(console, () => emit.call(this, name, ...args));
  };
  runnable.run = function (this: Runnable, done) {
    if (active?.owns(this)) active.run(this, (finish) => runOne.call(this, finish), done);
    else runOne.call(this, done);
  };
}

/**
 * Joins the Mocha of this process, once. Returns the function that acts on the current run or,
 * before any has begun, on each. Undefined outside Mocha.
 */
export function connectMocha(): ((starter: Starter) => void) | undefined {
  if (detectRunner() !== "Mocha") return undefined;
  const current = state();
  const mocha = findMocha()!;
  if (!current.followed) follow(mocha);
  current.followed = true;
  // Loaded by a test file, and not by --require.
  if ("describe" in globalThis || "suite" in globalThis) currentRun(mocha);
  return (starter) => {
    const runner = current.run?.runner;
    if (runner && !runner.file.scope.ended) starter(runner);
    else current.starter = starter;
  };
}
