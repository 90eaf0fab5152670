// Sees whether someone else's function prints. It may hold a saved method of the real console, which
// cannot be patched, so this listens where that console writes.

import { isSilenced, WRITERS } from "../../core/intercept/jest-console";
import { type Method, wrapMethod } from "../../core/intercept/patch";
import { platform } from "../../platform/platform";

interface KnownConsole {
  _stdout?: object;
  _stderr?: object;
  _log?: unknown;
  getBuffer?: unknown;
}

export interface Output {
  readonly result: unknown;
  readonly printed: boolean;
  /** Makes the writes that were held back. */
  readonly release: () => void;
}

/** The streams that a console may print to. */
export function streamsOf(target: KnownConsole): object[] {
  const real = platform.hasProcess ? [process.stdout, process.stderr] : [];
  return [...new Set([target._stdout, target._stderr, ...real])].flatMap((one) => one ?? []);
}

/** False in a browser, under Jest's `--silent`, and for a copy such as `{ ...console }`. */
export function canSeeOutput(target: KnownConsole): boolean {
  if (!platform.hasProcess || isSilenced(target)) return false;
  return target.getBuffer ? typeof target._log === "function" : target._stderr !== undefined;
}

/** Runs `action`, and notes what it prints. With `hold`, that waits for `release`. */
export function outputOf(
  target: KnownConsole,
  action: () => unknown,
  { hold }: { hold: boolean },
): Output {
  const held: (() => unknown)[] = [];
  let printed = false;
  const listen = (owner: object, key: string, holds: boolean): (() => void) =>
    wrapMethod(owner, key, (method) => (...args) => {
      printed = true;
      if (!holds) return method.apply(owner, args);
      held.push(() => (Reflect.get(owner, key) as Method).apply(owner, args));
      return true;
    });

  const undos = [
    ...WRITERS.map((key) => listen(target, key, hold)),
    // A logger may have saved a stream's `write`, which still ends in `_write`.
    ...streamsOf(target).flatMap((stream) => [
      listen(stream, "write", hold),
      listen(stream, "_write", false),
    ]),
  ];
  try {
    const result = action();
    return { result, printed, release: () => held.forEach((write) => write()) };
  } finally {
    for (const undo of undos.reverse()) undo();
  }
}
