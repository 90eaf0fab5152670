import { extname } from "node:path";
import { shared } from "../../support/shared";
import { onExit } from "../../platform/host";
import { platform } from "../../platform/platform";
import { detectRunner } from "../detect";
import { render, titledEntries } from "../../failure/held-lines";
import { dropOwnFrames } from "../../failure/own-frames";
import { isOnStack } from "../../run/on-stack";
import { Run } from "../../run/run";
import { type Runner, useRunner } from "../../run/runner";
import { follow } from "./follow";
import { addLines } from "./internals";
import { NodeTests } from "./tests";
import { isStartedByTest, isRunnerProcess, preloads, TestFile } from "./test-file";

interface Connection {
  readonly runner: Runner;
  readonly testFile: TestFile;
}

function connect(): Connection {
  const rootDir = process.cwd();
  const path = isRunnerProcess() ? rootDir : (process.argv[1] ?? rootDir);
  const isForeign = (): boolean =>
    run.path === rootDir ? isOnStack(preloads().filter(extname)) : !isOnStack([run.path]);
  const authorship = { isForeign, momentary: true };
  const run: Run = new Run(path, authorship);
  const tests = new NodeTests(run, authorship);
  const testFile = new TestFile();
  let refused = false;

  const onTest = (): void => {
    try {
      testFile.confirm();
    } catch (error) {
      tests.runErrors.push(error);
    }
  };
  follow(tests, {
    onTest,
    onRefusal(reason) {
      if (!refused) tests.runErrors.push(new TypeError(`mock-console-kit/node-test: ${reason}`));
      refused = true;
      onTest();
    },
  });
  // The preload's own `after` hook would run before the file's.
  onExit((code) => {
    // A test has called `process.exit`, or the file has failed to load: the watch prints its lines.
    const crashed = run.test ?? (code && !tests.all.size);
    const verdict = testFile.known && !crashed ? run.close(run.root, tests.setupFailed) : [];
    const errors = [...tests.runErrors, ...verdict];
    for (const error of errors) {
      dropOwnFrames(error);
      platform.writeNow!(`${(error as Error)?.stack ?? String(error)}\n`);
    }
    if (errors.length) process.exitCode ||= 1;
  });

  const runner = useRunner({
    name: "node:test",
    run,
    completeness: (file) => tests.completeness(file),
    get layout() {
      return tests.files.size ? "shared" : "isolated";
    },
    project: () => ({ name: undefined, rootDir }),
    output: {
      print(title, calls, test) {
        const text = render(titledEntries(title, calls));
        const node = tests.nodeOf(test);
        if (node) addLines(node, text);
        else platform.writeNow!(text);
      },
    },
  });
  return { runner, testFile };
}

const connection = shared("node:test", () => (isStartedByTest() ? "left alone" : connect()));

/** Joins this process's tests, once. Undefined under another runner. */
export function connectNodeTest(): Connection | "left alone" | undefined {
  const other = detectRunner();
  return other && other !== "node:test" ? undefined : connection();
}
