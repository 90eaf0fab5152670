// The values in a message that differ from run to run. A shape has `#` for each, and a pattern has
// RegExp source for any value of its kind.

import { escapeRegExp } from "./text";

const UNIT =
  "[nµum]?s|secs?|(?:milli)?seconds?|m|mins?|minutes?|h|hours?|days?|[kKMGT]i?[Bb]|B|bytes?|px|%|st|nd|rd|th";
const DAY = "(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)(?:day|sday|nesday|rsday|urday)?";
const MONTH =
  "(?:Jan(?:uary)?|Feb(?:ruary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?|Sep(?:t|tember)?|Oct(?:ober)?|Nov(?:ember)?|Dec(?:ember)?)";
const ZONE = String.raw`(?: ?[AaPp][Mm]\b)?(?: (?:GMT|UTC|[A-Z]{1,3}[SDE]T)\b(?:[+-]?#)?(?: \([\w ]+ Time\))?)?`;

interface ValueKind {
  readonly finds: RegExp;
  /** Source for any value like this one. Each `#` in it stands for a value of an earlier kind. */
  readonly source: (found: string, textBefore: string) => string;
}

/** A status says which problem it is, so a pattern keeps it. Stored shapes have `#` there. */
const BEFORE_STATUS =
  /(?:(?:status|code|error|\bHTTP(?:\/[\d.]+)?|responded|returned)(?: of| with)?|\b(?:GET|HEAD|POST|PUT|PATCH|DELETE) \S+)\W{1,4}$/i;

function numberSource(found: string, textBefore: string): string {
  if (/^[1-5]\d\d$/.test(found) && BEFORE_STATUS.test(textBefore)) return found;
  const [, digits, unit] = /^-?(.*\d)(.*)/.exec(found)!;
  const sign = found.startsWith("-") || (!unit && /(?:^|[\s=(])$/.test(textBefore)) ? "-?" : "";
  const separators = [...new Set(digits!.replace(/[\d.,]/g, ""))].join("").replace("-", "\\-");
  const anyUnit = /^ ?m?s$/.test(unit!) ? " ?m?s" : unit!.replace(/[a-zµ]+/i, "[a-zµA-Z]+");
  return `${sign}[\\d.,${separators}]+${anyUnit}`;
}

/** In the order in which they are looked for. */
export const VALUE_KINDS: readonly ValueKind[] = [
  {
    finds: /\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b/gi,
    source: (found) => (/[A-F]/.test(found) ? "[\\dA-F-]{36}" : "[\\da-f-]{36}"),
  },
  // React's ids: :r1:, «r1» and _r_1_.
  {
    finds: /:[rR][\da-zH]+:|«[rR][\da-zH]+»|(?<![A-Za-z\d])_[rR]_[\da-zH]+_/g,
    source: (found) => `${found.slice(0, 2)}\\w+${found.at(-1)}`,
  },
  // A query's values.
  { finds: /(?<=[?&][\w.%[\]-]{1,60}=)[^\s&"'`<>)]+/g, source: () => "[^\\s&]+" },
  // Hashes. A short one in capitals is more likely a code.
  {
    finds: /\b(?:0x[\da-fA-F]+|(?=[a-f]*\d)[\da-f]{7}|[\da-f]{8,}|[\dA-F]{16,})\b/g,
    source: (found) =>
      found.startsWith("0x") ? "0x\\w+" : /[A-F]/.test(found) ? "[\\dA-F]+" : "[\\da-f]+",
  },
  {
    finds: /\b\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)?)?(?!\w)/g,
    source: (found) => found.replace(/\S+/g, "\\d[\\d:.TZ+-]+"),
  },
  // A number that stands alone, with its separators and its unit.
  {
    finds: new RegExp(
      String.raw`(?:(?<![\w#])-)?(?<![\w$])\d+(?:[.,:_'\u00a0\u202f]\d+)*(?:e[+-]?\d+)?(?: ?(?:${UNIT}))?(?!\w)`,
      "g",
    ),
    source: numberSource,
  },
  // What is left of a date or a time: numbers with the names of days, months and zones.
  {
    finds: new RegExp(
      String.raw`(?:\b${DAY},? )?(?:\b${MONTH}\.? )?#(?:[-/.:]#|,? #|(?: of)? ${MONTH}\b\.?(?=,? #)| ${MONTH}\b| at #)*${ZONE}`,
      "g",
    ),
    source: (found) =>
      found.replace(/\(.+\)|(?<=[A-Z])[+-]| ?[AP]M\b|[A-Z]+|[./]/gi, (part) => {
        if (part.startsWith("(")) return "\\([\\w ]+\\)";
        if (/^ ?[AP]M$/i.test(part)) return "\\s?\\w\\w";
        if (/^[+-]$/.test(part)) return "[+-]";
        return /^[A-Z]/.test(part) ? "\\w+" : escapeRegExp(part);
      }),
  },
];

const LEFT_UNIT = new RegExp(String.raw`(?<=#) ?(?:${UNIT})(?!\w)`, "g");

/** Seven digits in a row count as a hash, which leaves the unit of `0.1234567 ms` in its shape. */
export function withoutLeftUnits(shape: string): string {
  const bare = shape.replace(LEFT_UNIT, "");
  return bare === shape ? shape : bare.replace(VALUE_KINDS.at(-1)!.finds, "#");
}
