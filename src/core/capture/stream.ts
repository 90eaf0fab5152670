import type { Readable } from "node:stream";
import type { Call } from "../call/call";
import { PLUMBING } from "../call/frames";
import { type CallSite, callSites } from "../call/trace";
import type { Beneath } from "../intercept/beneath";
import { intercept } from "../intercept/intercept";
import type { Method } from "../intercept/patch";
import { isSandboxGone } from "../../platform/host";
import { withSlashes } from "../../platform/paths";
import { bytesOf, wholeLength } from "./bytes";
import type { Capture, CaptureLayer } from "./capture";
import { followConsoleStream } from "./console-stream";

const RUNNER = /^node:internal\/test_runner\/|\/node_modules\/(@jest|jest-(?!mock)[\w-]+|mocha)\//;

/** Whether this stack is the program's, and not that of Node or a runner's reporter. */
function isProgram(sites: readonly CallSite[]): boolean {
  for (const site of sites) {
    const file = withSlashes(site.getFileName() ?? "");
    if (!file) continue;
    if (RUNNER.test(file)) return false;
    if (!PLUMBING.test(file)) return true;
  }
  return false;
}

/** Puts a layer on a stream. It gets each write as a call with whole characters. */
export function captureStream(
  where: string,
  level: "stdout" | "stderr",
  layer: CaptureLayer,
): Capture {
  const stream = process[level];
  /** The start of a character whose end has not been written yet. */
  let unfinished: Buffer = Buffer.alloc(0);

  // A piped write has only Node's frames, like a write by node:test. The chunk tells them apart.
  let piped: unknown;
  const notePiped = (chunk: unknown): void => void (piped = chunk);
  const sources: Readable[] = [];
  const onPipe = (source: Readable): void => {
    if (isProgram(callSites(onPipe as Method)))
      sources.push(source.prependListener("data", notePiped));
  };

  const handleWrite = (call: Call, beneath: Beneath): unknown => {
    const bytes = bytesOf(call.args);
    if (
      !bytes ||
      isSandboxGone() ||
      !(call.args[0] === piped || isProgram(call.occurrence.origin.sites))
    ) {
      return beneath.pass(call);
    }
    const all = unfinished.length ? Buffer.concat([unfinished, bytes]) : bytes;
    const whole = all.subarray(0, wholeLength(all));
    const split = all !== bytes || whole.length < all.length;
    unfinished = Buffer.from(all.subarray(whole.length));

    const callback = call.args.find((arg) => typeof arg === "function") as (() => void) | undefined;
    const write = call.with(call.args, level, whole.toString());
    let passed = false;
    const result = layer.handle(write, whole.length > 0, () => {
      passed = true;
      return beneath.pass(split ? call.with([whole, callback]) : write);
    });
    if (passed) return result;
    if (callback) void Promise.resolve().then(() => callback());
    return result ?? true;
  };

  const interception = intercept(where, stream, { ...layer, levels: [level], handle: handleWrite });
  const restoreConsoleStream = followConsoleStream(level, stream);
  stream.on("pipe", onPipe);
  return {
    level,
    patches: interception.patches,
    source: interception.patches.get(level)!,
    remove() {
      restoreConsoleStream();
      interception.remove();
      if (unfinished.length) stream.write(unfinished);
      stream.off("pipe", onPipe);
      for (const source of sources) source.off("data", notePiped);
    },
  };
}
