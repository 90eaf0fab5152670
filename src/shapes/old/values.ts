// The values in a message that differ from run to run. A shape has `#` for each.

const UNIT =
  "[nµum]?s|secs?|(?:milli)?seconds?|m|mins?|minutes?|h|hours?|days?|[kKMGT]i?[Bb]|B|bytes?|px|%|st|nd|rd|th";
const DAY = "(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)(?:day|sday|nesday|rsday|urday)?";
const MONTH =
  "(?:Jan(?:uary)?|Feb(?:ruary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?|Sep(?:t|tember)?|Oct(?:ober)?|Nov(?:ember)?|Dec(?:ember)?)";
const ZONE = String.raw`(?: ?[AaPp][Mm]\b)?(?: (?:GMT|UTC|[A-Z]{1,3}[SDE]T)\b(?:[+-]?#)?(?: \([\w ]+ Time\))?)?`;

/** In the order in which they are looked for. */
export const VALUES: readonly RegExp[] = [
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

const LEFT_UNIT = new RegExp(String.raw`(?<=#) ?(?:${UNIT})(?!\w)`, "g");

/** Seven digits in a row count as a hash, which leaves the unit of `0.1234567 ms` in its shape. */
export function withoutLeftUnits(shape: string): string {
  const bare = shape.replace(LEFT_UNIT, "");
  return bare === shape ? shape : bare.replace(VALUES.at(-1)!, "#");
}
