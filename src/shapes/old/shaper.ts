import { globalRegExp } from "../../support/text";
import { shapeInFormat1 } from "./format-1";
import { refined, shapeInFormat2 } from "./format-2";
import { withoutLastFrames } from "./last-frame";

export type Format = 1 | 2;

export const LATEST: Format = 2;

/** Turns a message into what it is counted by. */
export type Shaper = (message: string) => string;

/** A RegExp, as plain data that can leave its process. */
export interface Volatile {
  readonly source: string;
  readonly flags: string;
}

const MAX_REMEMBERED = 1000;
const LONGEST_REMEMBERED = 20_000;

export function shaperOf(
  format: Format,
  rootDir: string,
  volatile: readonly Volatile[] = [],
): Shaper {
  const patterns = volatile.map(globalRegExp);
  const shapeOf = format === 1 ? shapeInFormat1 : shapeInFormat2;
  const known = new Map<string, string>();
  return (message) => {
    const remembered = known.get(message);
    if (remembered !== undefined) return remembered;
    const marked = patterns.reduce(
      (text, pattern) => text.replace(pattern, (found) => found && "#"),
      message,
    );
    const shape = shapeOf(marked, rootDir);
    if (known.size >= MAX_REMEMBERED) known.clear();
    if (message.length <= LONGEST_REMEMBERED) known.set(message, shape);
    return shape;
  };
}

/** Gives the shapes that the message of a stored shape may have today, itself first. */
export type Reshaper = (stored: string) => string[];

export function reshaperOf(
  format: Format,
  rootDir: string,
  volatile: readonly Volatile[],
): Reshaper {
  if (format === 1 && !volatile.length) return (stored) => [stored];
  const reshape = volatile.length ? shaperOf(format, rootDir, volatile) : refined;
  return (stored) => {
    const shape = reshape(stored);
    return [...new Set([stored, shape, format === 1 ? shape : withoutLastFrames(shape)])];
  };
}
