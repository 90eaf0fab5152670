// Users' baselines hold these results: a change in them needs a new format and a migration.
// A shape must be the same in every run, and different for a different problem. Where the two pull
// apart the text stays, since a false alarm is seen and a masked warning never is.

import { withoutFrames } from "../../core/call/frame-lines";
import { digest } from "../../core/support/digest";
import { visible, withoutColours } from "../../core/support/text";
import { withPortablePaths } from "./paths";
import { withoutPayloads } from "./payloads";

const MAX_READ = 100_000;
const MAX_KEPT = 300;

const UNIT =
  "[nµum]?s|secs?|(?:milli)?seconds?|m|mins?|minutes?|h|hours?|days?|[kKMGT]i?[Bb]|B|bytes?|px|%|st|nd|rd|th";
export const DAY = "(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)(?:day|sday|nesday|rsday|urday)?";
export const MONTH =
  "(?:Jan(?:uary)?|Feb(?:ruary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?|Sep(?:t|tember)?|Oct(?:ober)?|Nov(?:ember)?|Dec(?:ember)?)";
const ZONE = String.raw`(?: ?[AaPp][Mm]\b)?(?: (?:GMT|UTC|[A-Z]{1,3}[SDE]T)\b(?:[+-]?#)?(?: \([\w ]+ Time\))?)?`;

/** Each match becomes `#`, in this order. */
const VOLATILE = [
  /\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b/gi,
  // React's ids: :r1:, «r1» and _r_1_.
  /:[rR][\da-zH]+:|«[rR][\da-zH]+»|(?<![A-Za-z\d])_[rR]_[\da-zH]+_/g,
  // A query's values.
  /(?<=[?&][\w.%[\]-]{1,60}=)[^\s&"'`<>)]+/g,
  // Hashes. A short one in capitals is more likely a code.
  /\b(?:0x[\da-fA-F]+|(?=[a-f]*\d)[\da-f]{7}|[\da-f]{8,}|[\dA-F]{16,})\b/g,
  /\b\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)?)?(?!\w)/g,
  // A number that stands alone, with its separators and its unit.
  new RegExp(
    String.raw`(?:(?<![\w#])-)?(?<![\w$])\d+(?:[.,:_'\u00a0\u202f]\d+)*(?:e[+-]?\d+)?(?: ?(?:${UNIT}))?(?!\w)`,
    "g",
  ),
  // What is left of a date or a time: numbers with the names of days, months and zones.
  new RegExp(
    String.raw`(?:\b${DAY},? )?(?:\b${MONTH}\.? )?#(?:[-/.:]#|,? #|(?: of)? ${MONTH}\b\.?(?=,? #)| ${MONTH}\b| at #)*${ZONE}`,
    "g",
  ),
];

/** A message's text apart from its payload, on one line. */
export function shapeInFormat2(message: string, rootDir: string): string {
  const read = withoutColours(message.slice(0, MAX_READ)).replaceAll("\r\n", "\n");
  const text = withPortablePaths(withoutPayloads(withoutFrames(read)), rootDir);
  const line = text
    .replace(/(?<!\d)[\u00a0\u202f]|[\u00a0\u202f](?!\d)|[^\S\u00a0\u202f]+/g, " ")
    .replace(/ +/g, " ")
    .trim();
  const whole = visible(VOLATILE.reduce((shape, pattern) => shape.replace(pattern, "#"), line));
  if (whole.length <= MAX_KEPT) return whole;
  return `${visible(whole.slice(0, MAX_KEPT))}… ${digest(whole).slice(0, 8)}`;
}
