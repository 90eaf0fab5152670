import type { Readable } from "node:stream";
import type { Call } from "../core/call/call";
import { PLUMBING } from "../core/call/frames";
import type { Beneath } from "../core/intercept/beneath";
import { intercept, type Interception, type Layer } from "../core/intercept/intercept";
import type { Level } from "../core/call/levels";
import { callSites } from "../core/call/trace";
import { jestGlobals } from "../runners/jest/globals";

const NOT_THE_PROGRAM =
  /^node:internal\/(console|test_runner)\/|\/node_modules\/(@jest|jest-(?!mock)[\w-]+|mocha)\//;

/** Whether the program made the write itself, and not the console or a runner's reporter. */
function isProgramWrite({ occurrence }: Call): boolean {
  for (const site of callSites(occurrence.entry!)) {
    const file = site.getFileName()?.replaceAll("\\", "/");
    if (!file) continue;
    if (NOT_THE_PROGRAM.test(file)) return false;
    if (!PLUMBING.test(file)) return true;
  }
  return false;
}

function bytesOf([chunk, encoding]: readonly unknown[]): Buffer | undefined {
  if (ArrayBuffer.isView(chunk)) {
    return Buffer.from(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  }
  if (typeof chunk !== "string") return undefined;
  if (typeof encoding !== "string") return Buffer.from(chunk);
  return Buffer.isEncoding(encoding) ? Buffer.from(chunk, encoding) : undefined;
}

/** How many of the bytes come before a UTF-8 character that is cut short. */
function wholeLength(bytes: Buffer): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    // A character's first byte starts with as many ones as it has bytes; the others with one.
    const ones = Math.clz32(~(bytes[bytes.length - back]! << 24));
    if (ones !== 1) return ones > back && ones <= 4 ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/**
 * Puts a mock's layer on `process.stdout.write` or `process.stderr.write`. `handle` gets each write
 * as a call with whole characters, whether it has any, and a function that passes it on.
 */
export function interceptStream(
  where: string,
  level: Level,
  spyFor: Layer["spyFor"],
  handle: (call: Call, prints: boolean, pass: () => unknown) => unknown,
): Interception {
  const stream = process[level as "stdout" | "stderr"];
  const jest = jestGlobals?.jest;
  /** The start of a character whose end has not been written yet. */
  let unfinished: Buffer = Buffer.alloc(0);

  // A piped write has only Node's frames, like a write by node:test. The chunk tells them apart.
  let piped: unknown;
  const notePiped = (chunk: unknown): void => void (piped = chunk);
  const sources: Readable[] = [];
  const onPipe = (source: Readable): void => {
    sources.push(source.prependListener("data", notePiped));
  };

  const handleWrite = (call: Call, beneath: Beneath): unknown => {
    const bytes = bytesOf(call.args);
    // The stream outlives a Jest file, and so does a mock that nobody restored.
    const stale = jest?.isEnvironmentTornDown?.();
    if (!bytes || stale || !(call.args[0] === piped || isProgramWrite(call))) {
      return beneath.pass(call);
    }
    const all = unfinished.length ? Buffer.concat([unfinished, bytes]) : bytes;
    const whole = all.subarray(0, wholeLength(all));
    const split = all !== bytes || whole.length < all.length;
    unfinished = Buffer.from(all.subarray(whole.length));

    const callback = call.args.find((arg) => typeof arg === "function") as (() => void) | undefined;
    const write = call.with(call.args, level, whole.toString());
    let passed = false;
    const result = handle(write, whole.length > 0, () => {
      passed = true;
      return beneath.pass(split ? call.with([whole, callback]) : write);
    });
    if (passed) return result;
    if (callback) void Promise.resolve().then(() => callback());
    return result ?? true;
  };

  const interception = intercept(where, stream, { levels: [level], spyFor, handle: handleWrite });
  stream.on("pipe", onPipe);
  return {
    patches: interception.patches,
    remove() {
      interception.remove();
      if (unfinished.length) stream.write(unfinished);
      stream.off("pipe", onPipe);
      for (const source of sources) source.off("data", notePiped);
    },
  };
}
