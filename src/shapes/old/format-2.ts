// Users' baselines hold these results: after a change in them, a stored shape must still match.
// A shape must be the same in every run, and different for a different problem. Where the two pull
// apart the text stays, since a false alarm is seen and a masked warning never is.

import { withoutFrames } from "./frame-lines";
import { digest } from "./digest";
import { visible, withoutColours } from "./text";
import { replaceFileHashes } from "./ids";
import { replaceLastFrames, withoutLastFrames } from "./last-frame";
import { replacePaths } from "./paths";
import { replacePayloads } from "./payloads";
import { VALUE_KINDS, withoutLeftUnits } from "./values";

export const MAX_READ = 100_000;
const MAX_KEPT = 300;

/** How a shape that was cut ends. */
export const DIGEST = /… [\da-f]{8}$/;

/**
 * Takes out what stored shapes may still have, so it is applied to those as well. A shape that was
 * cut stays as it is, since a stored one's digest cannot be made anew.
 */
export function refined(shape: string): string {
  return shape.length > MAX_KEPT ? shape : withoutLeftUnits(replaceFileHashes(shape, "#"));
}

/** A message's text apart from its payload, on one line. */
export function shapeInFormat2(message: string, rootDir: string): string {
  const read = withoutColours(message.slice(0, MAX_READ)).replaceAll("\r\n", "\n");
  const text = replacePayloads(withoutFrames(read), () => "");
  const line = replacePaths(text, rootDir, (portable) => portable)
    .replace(/(?<!\d)[\u00a0\u202f]|[\u00a0\u202f](?!\d)|[^\S\u00a0\u202f]+/g, " ")
    .replace(/ +/g, " ")
    .trim();
  const whole = visible(VALUE_KINDS.reduce((shape, { finds }) => shape.replace(finds, "#"), line));
  if (whole.length > MAX_KEPT)
    return `${visible(whole.slice(0, MAX_KEPT))}… ${digest(whole).slice(0, 8)}`;
  const shape = refined(whole);
  return replaceLastFrames(text, "") === text ? shape : withoutLastFrames(shape);
}
