import type { Method } from "../../core/intercept/patch";
import { shared } from "../../support/shared";
import type { Task } from "./task";

/** What Vitest's runner object tells us, in the order in which it happens. */
export interface TaskEvents {
  suiteStarted(suite: Task): void;
  attemptStarted(test: Task): void;
  /** Vitest has applied its options that clear and reset mocks. */
  mocksReset(): void;
  bodyStarted(): void;
  bodyEnded(test: Task): void;
  testEnded(test: Task): void;
  suiteEnded(suite: Task): void;
}

type VitestRunner = Record<string, Method | undefined>;

export interface RunnerClass {
  prototype: object;
}

const state = shared("vitest", () => ({
  /** With `isolate: false`, one runner runs many files. */
  listener: undefined as TaskEvents | undefined,
  beforeFile: undefined as (() => void) | undefined,
  followed: new WeakSet<object>(),
}));

const OWN_EVENTS = ["onBeforeRunSuite", "onBeforeTryTask", "onAfterRunTask", "onAfterRunSuite"];

/** Whether the class has the events without which a verdict would be lost. */
export function canFollow(runner: RunnerClass | undefined): boolean {
  return OWN_EVENTS.every((name) => runner && name in runner.prototype);
}

/** Runs `action` once the next file's setup files have run, where this worker will get another. */
export function beforeNextFile(action: () => void): void {
  state().beforeFile = action;
}

/** On Node that is a method of the class, and in a browser of the object. */
function followImports(owner: VitestRunner): void {
  const { importFile } = owner;
  owner.importFile = function (path, source) {
    if (source === "collect") state().beforeFile?.();
    return importFile!.call(this, path, source);
  };
}

/** `file` is the first that it runs. */
function followInstance(runner: VitestRunner, file: Task): void {
  const before = (name: string, action: (...args: never[]) => void, after?: () => void): void => {
    const usual = runner[name];
    runner[name] = (...args) => {
      action(...(args as never[]));
      const result = usual?.apply(runner, args);
      after?.();
      return result;
    };
  };
  const open = new Map<string, Task>();
  const startSuite = (suite: Task): void => {
    open.set(suite.id, suite);
    state().listener?.suiteStarted(suite);
  };
  const endSuite = (id: string): void => {
    const suite = open.get(id);
    if (open.delete(id)) state().listener?.suiteEnded(suite!);
  };
  before("onBeforeRunSuite", startSuite);
  before(
    "onBeforeTryTask",
    (test: Task) => state().listener?.attemptStarted(test),
    () => state().listener?.mocksReset(),
  );
  before("onTaskFinished", (test: Task) => state().listener?.bodyEnded(test));
  before("onAfterRunTask", (test: Task) => state().listener?.testEnded(test));
  before("onAfterRunSuite", (suite: Task) => endSuite(suite.id));
  // Vitest 3 may send a suite's result before that event, and does not send it again.
  before("onTaskUpdate", (_, events: [id: string, event: string][] = []) => {
    for (const [id, event] of events) if (event === "suite-finished") endSuite(id);
  });

  if (Object.hasOwn(runner, "importFile")) followImports(runner);

  // There is no event between the last `beforeEach` and the body, but this is read just then.
  const { runTask } = runner;
  Object.defineProperty(runner, "runTask", {
    configurable: true,
    get() {
      state().listener?.bodyStarted();
      return runTask;
    },
  });
  startSuite(file);
}

/**
 * Follows the runner, and adds no hook. A hook would change when fixtures are made, and so what
 * Vitest's reset options undo. The runner object is met as the receiver of its first event.
 */
export function followRunner({ prototype }: RunnerClass, listener: TaskEvents): void {
  const current = state();
  current.listener = listener;
  if (current.followed.has(prototype)) return;
  current.followed.add(prototype);

  const methods = prototype as VitestRunner;
  followImports(methods);
  const usual = methods.onBeforeRunSuite;
  methods.onBeforeRunSuite = function (suite) {
    if (!current.followed.has(this as object)) {
      current.followed.add(this as object);
      followInstance(this as VitestRunner, suite as Task);
    }
    return usual?.call(this, suite);
  };
}
