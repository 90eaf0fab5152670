// Format 2's shapes, frozen. Users' baselines hold these results, so this folder shares no code with
// today's shapes, and must never change what it returns.

import { withoutFrames } from "./frame-lines";
import { digest } from "./digest";
import { escaped, withoutColours } from "./text";
import { withoutFileHashes } from "./ids";
import { hasLastFrame, withoutLastFrames } from "./last-frame";
import { withPortablePaths } from "./paths";
import { withoutPayloads } from "./payloads";
import { VALUES, withoutLeftUnits } from "./values";

const MAX_READ = 100_000;
const MAX_KEPT = 300;

/**
 * Takes out what stored shapes may still have, so it is applied to those as well. A shape that was
 * cut stays as it is, since a stored one's digest cannot be made anew.
 */
export function refined(shape: string): string {
  return shape.length > MAX_KEPT ? shape : withoutLeftUnits(withoutFileHashes(shape));
}

/** A message's text apart from its payload, on one line. */
export function shapeInFormat2(message: string, rootDir: string): string {
  const read = withoutColours(message.slice(0, MAX_READ)).replaceAll("\r\n", "\n");
  const text = withoutPayloads(withoutFrames(read));
  const line = withPortablePaths(text, rootDir)
    .replace(/(?<!\d)[\u00a0\u202f]|[\u00a0\u202f](?!\d)|[^\S\u00a0\u202f]+/g, " ")
    .replace(/ +/g, " ")
    .trim();
  const whole = escaped(VALUES.reduce((shape, finds) => shape.replace(finds, "#"), line));
  if (whole.length > MAX_KEPT)
    return `${escaped(whole.slice(0, MAX_KEPT))}… ${digest(whole).slice(0, 8)}`;
  const shape = refined(whole);
  return hasLastFrame(text) ? withoutLastFrames(shape) : shape;
}
