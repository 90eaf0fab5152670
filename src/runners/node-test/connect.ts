import { shared } from "../../support/shared";
import { platform } from "../../platform/platform";
import { detectRunner } from "../detect";
import { FilesInProcess } from "../../run/files-in-process";
import { render, titledEntries } from "../../failure/held-lines";
import { dropOwnFrames } from "../../failure/own-frames";
import { FileRun, type Runner, useRunner } from "../../run/runner";
import { follow } from "./follow";
import { addLines } from "./internals";
import { NodeLifecycle } from "./lifecycle";
import { isStartedByTest, sharesProcess, TestFile } from "./test-file";

interface Connection {
  readonly runner: Runner;
  readonly testFile: TestFile;
}

function connect(): Connection {
  const rootDir = process.cwd();
  const file = new FileRun(sharesProcess() ? rootDir : (process.argv[1] ?? rootDir));
  const files = new FilesInProcess(file);
  const lifecycle = new NodeLifecycle(file, files);
  const testFile = new TestFile();
  let refused = false;

  const onTest = (): void => {
    try {
      testFile.confirm();
    } catch (error) {
      lifecycle.runErrors.push(error);
    }
  };
  follow(lifecycle, {
    onTest,
    onRefusal(reason) {
      if (!refused)
        lifecycle.runErrors.push(new TypeError(`mock-console-kit/node-test: ${reason}`));
      refused = true;
      onTest();
    },
  });
  // The preload's own `after` hook would run before the file's.
  process.on("exit", (code) => {
    // A test has called `process.exit`, or the file has failed to load: the watch prints its lines.
    const crashed = lifecycle.currentTest() ?? (code && !lifecycle.hasTests);
    const verdict = testFile.known && !crashed ? files.end(lifecycle.setupFailed) : [];
    const errors = [...lifecycle.runErrors, ...verdict];
    for (const error of errors) {
      dropOwnFrames(error);
      platform.writeNow!(`${(error as Error)?.stack ?? String(error)}\n`);
    }
    if (errors.length) process.exitCode ||= 1;
  });

  const runner = useRunner({
    name: "node:test",
    file,
    lifecycle,
    layout: sharesProcess() ? "shared" : "isolated",
    project: () => ({ name: undefined, rootDir }),
    output: {
      print(title, calls, test) {
        const text = render(titledEntries(title, calls));
        const node = lifecycle.nodeOf(test);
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
