// Format 3: turns a message into what it is counted by.

import { withoutFrames } from "../core/call/frame-lines";
import { globalRegExp, visible, withoutColours } from "../support/text";
import { replacePaths } from "./paths";
import { replacePayloads } from "./payloads";
import { VALUE_KINDS } from "./values";

/** A RegExp, as plain data that can leave its process. */
export interface Volatile {
  readonly source: string;
  readonly flags: string;
}

export type Shaper = (message: string) => string;

/** Gives the shapes that the message of a stored shape may have today, itself first. */
export type Reshaper = (stored: string) => string[];

function without(volatile: readonly Volatile[]): (text: string) => string {
  const patterns = volatile.map(globalRegExp);
  return (text) => patterns.reduce((rest, one) => rest.replace(one, (found) => found && "#"), text);
}

export function shaperOf(rootDir: string, volatile: readonly Volatile[] = []): Shaper {
  const steady = without(volatile);
  return (message) => {
    const text = replacePayloads(withoutFrames(withoutColours(steady(message))), () => "");
    const line = replacePaths(text, rootDir, (path) => path).replace(/\s+/g, " ");
    return visible(
      VALUE_KINDS.reduce((shape, { finds }) => shape.replace(finds, "#"), line.trim()),
    );
  };
}

export function reshaperOf(volatile: readonly Volatile[]): Reshaper {
  const steady = without(volatile);
  return (stored) => [...new Set([stored, steady(stored)])];
}
