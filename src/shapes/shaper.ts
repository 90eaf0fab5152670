// Format 3: what a message is counted by. Users' baselines hold these results, so a change in them
// needs a new format.

import { withoutErrorFrames } from "../core/call/frame-lines";
import { digest } from "../support/digest";
import { globalRegExp, visible, withoutColours } from "../support/text";
import { shapeOf } from "./parts";
import { readerOf } from "./read";
import { joinValues } from "./values";

/** A RegExp, as plain data that can leave its process. */
export interface Volatile {
  readonly source: string;
  readonly flags: string;
}

export type Shaper = (message: string) => string;

/** Gives the shapes that the message of a stored shape may have today, itself first. */
export type Reshaper = (stored: string) => string[];

/** A longer shape keeps its start, and its end, where the facts are. */
const [HEAD, TAIL] = [200, 100];
/** How a shape that was cut ends. */
export const DIGEST = /… [\da-f]{8}$/;

const MAX_REMEMBERED = 1000;
const LONGEST_REMEMBERED = 5000;

function withoutVolatile(volatile: readonly Volatile[]): (text: string) => string {
  const patterns = volatile.map(globalRegExp);
  return (text) => patterns.reduce((rest, one) => rest.replace(one, (found) => found && "#"), text);
}

function onOneLine(text: string): string {
  const line = joinValues(text.replace(/\s+/g, " ").trim());
  if (line.length <= HEAD + TAIL) return visible(line);
  return visible(`${line.slice(0, HEAD)} … ${line.slice(-TAIL)} … ${digest(line).slice(0, 8)}`);
}

export function shaperOf(rootDir: string, volatile: readonly Volatile[] = []): Shaper {
  const [read, steady] = [readerOf(rootDir), withoutVolatile(volatile)];
  const known = new Map<string, string>();
  return (message) => {
    const remembered = known.get(message);
    if (remembered !== undefined) return remembered;
    // A line break may also be spelt out, within a printed string.
    const text = steady(withoutColours(message))
      .replaceAll("\r\n", "\n")
      .replaceAll("\\r\\n", "\\n");
    const shape = onOneLine(shapeOf(read(withoutErrorFrames(text))));
    if (known.size >= MAX_REMEMBERED) known.clear();
    if (message.length <= LONGEST_REMEMBERED) known.set(message, shape);
    return shape;
  };
}

/** Only `volatile` is applied: to read a stored shape again would take its facts for values. */
export function reshaperOf(volatile: readonly Volatile[]): Reshaper {
  const steady = withoutVolatile(volatile);
  return (stored) => [...new Set([stored, joinValues(steady(stored))])];
}
