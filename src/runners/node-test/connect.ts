import { isMainThread } from "node:worker_threads";
import { refuse } from "../../core/support/misuse";
import { platform } from "../../platform/platform";
import { requirePackage } from "../../platform/require";
import { detectRunner } from "../detect";
import { FilesInProcess } from "../files-in-process";
import { render, titledEntries } from "../held-lines";
import { currentRunner, FileRun, type Runner, useRunner } from "../runner";
import { onFirstTest, rootOf } from "./internals";
import { NodeLifecycle } from "./lifecycle";

const WHERE = "mock-console-kit/node-test";
/** The id of the last process that loaded this entry. */
const VARIABLE = "MOCK_CONSOLE_NODE_TEST";

/**
 * `fork()` and `new Worker()` pass `--import` on, but what a test starts is not a test file. Nor is
 * the process that only starts one for each file.
 */
export function isBystander(): boolean {
  const { env, execArgv, pid, ppid } = process;
  const isParent =
    execArgv.includes("--test") && !execArgv.some((flag) => /(isolation=|^)none$/.test(flag));
  const other = detectRunner();
  if (other && other !== "node:test") return false;
  if (isParent || !isMainThread) return true;
  const started = env[VARIABLE] === String(ppid);
  env[VARIABLE] = String(pid);
  return started;
}

/** Joins this process's tests, once. Undefined under another runner. */
export function connectNodeTest(): Runner | undefined {
  const other = detectRunner();
  if (other && other !== "node:test") return undefined;
  const known = currentRunner();
  if (known) return known;

  const shared = process.execArgv.includes("--test");
  const rootDir = process.cwd();
  const file = new FileRun(shared ? rootDir : (process.argv[1] ?? rootDir));
  const files = new FilesInProcess(file);
  const lifecycle = new NodeLifecycle(file, files, shared);
  let followed = false;

  onFirstTest((first, prototype) => {
    if (!prototype)
      return void lifecycle.runErrors.push(
        new TypeError(
          `${WHERE}: cannot follow the tests of Node ${process.version}. Use Node 20, 22 or 24.`,
        ),
      );
    lifecycle.followAll(prototype, (parent) => {
      if (!followed && !shared && rootOf(parent) !== first)
        refuse(
          WHERE,
          "a test was defined before it was loaded. Run node --import ./watch.mjs --test.",
        );
      followed = true;
    });
  });
  // Without isolation, Node 22 has made its root already. A hook shows us the prototype in time.
  if (shared)
    requirePackage<{ before(hook: () => void): void }>("node:test").before(() => undefined);
  // The preload's own `after` hook would run before the file's.
  process.on("exit", (code) => {
    // A test has called `process.exit`, or the file has failed to load: the watch prints its lines.
    if (lifecycle.currentTest() ?? (code && !followed)) return;
    const errors = [...lifecycle.runErrors, ...files.end(lifecycle.setupFailed)];
    for (const error of errors) platform.writeNow!(`${(error as Error)?.stack ?? String(error)}\n`);
    if (errors.length) process.exitCode ||= 1;
  });

  return useRunner({
    name: "node:test",
    file,
    lifecycle,
    expects: "mock",
    project: () => ({ name: undefined, rootDir }),
    output: {
      print(title, calls, test) {
        const text = render(titledEntries(title, calls));
        const node = lifecycle.nodeOf(test);
        if (node) node.diagnostic(text.trim());
        else platform.writeNow!(text);
      },
    },
  });
}
