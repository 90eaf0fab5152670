import type { Reshaper, Shaper, Volatile } from "../shaper";
import { shapeInFormat1 } from "./format-1";
import { refined, shapeInFormat2 } from "./format-2";
import { withoutLastFrames } from "./last-frame";

type Format = 1 | 2;

const MAX_REMEMBERED = 1000;
const LONGEST_REMEMBERED = 20_000;

export function shaperOf(
  format: Format,
  rootDir: string,
  volatile: readonly Volatile[] = [],
): Shaper {
  const patterns = volatile.map(
    ({ source, flags }) => new RegExp(source, `${flags.replace(/[gy]/g, "")}g`),
  );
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
