// The values in a message, which say "this time" and not which problem it is. A shape has `#` for
// each, and a pattern has a wildcard for any value of its kind.

import { isEncoded, isFileHash, isToken } from "./ids";
import { type Mark, type Marked, type Part, fixed, markAll, unshown } from "./parts";

export const UNIT =
  "[nµum]?s|secs?|(?:milli)?seconds?|m|mins?|minutes?|h|hours?|days?|[kKMGT]i?[Bb]|B|bytes?|px|%|st|nd|rd|th";
const DAY = "(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)(?:day|sday|nesday|rsday|urday)?";
const MONTH =
  "(?:Jan(?:uary)?|Feb(?:ruary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?|Sep(?:t|tember)?|Oct(?:ober)?|Nov(?:ember)?|Dec(?:ember)?)";
const NUMBER = String.raw`\d+(?:[.,:_'hm\u00a0\u202f]\d+)*(?:e[+-]?\d+)?`;
const HASH = String.raw`(?<![A-Za-z\d])(?!\d+(?:e[+-]\d|\b|_))(?:(?=[a-f]{0,6}\d)[\da-f]{7}|[\da-f]{8,})(?![A-Za-z\d])`;
const uuid = (letters: string): string =>
  String.raw`[\d${letters}]{8}(?:-[\d${letters}]{4}){3}-[\d${letters}]{12}`;

/** A list is one value, so that it may have another length next time. */
const listOf = (item: string): RegExp => new RegExp(`${item}(?:, ?${item})*`, "g");

const LETTERS = ["a-z", "A-Z"];
const HEX = ["\\d", "a-f"];

const value = (text: string, chars: readonly string[]): Marked => ({
  text,
  shape: "#",
  accepts: { chars },
});

/** Marks a value that is made of these characters, and of any others that it has itself. */
const madeOf =
  (chars: readonly string[], isValue: (text: string) => boolean = () => true): Mark =>
  ([text]) =>
    isValue(text) ? [value(text, chars)] : undefined;

const markNumbers: Mark = ({ 1: numbers, 2: unit }) => {
  // Next time, what is all digits may turn out to be a hash.
  const digits = value(numbers!, /^\d{7,}$/.test(numbers!) ? HEX : ["\\d", ".", ",", "-"]);
  if (!unit) return [digits];
  if (/^ ?m?s$/.test(unit)) return [digits, fixed(" ?m?s", "s", " s")];
  return [digits, unshown(/^ ?/.exec(unit)![0]), { ...value(unit.trim(), LETTERS), shape: "" }];
};

/** In the order in which they are looked for. */
const KINDS: readonly (readonly [RegExp, Mark])[] = [
  // The machine's name, in a logger's line of JSON.
  [/(?<="hostname":")[\w.-]+/g, madeOf(["\\w", ...".-"])],
  // A query's values.
  [/(?<==)(?<=[?&][\w.%[\]-]{1,60}=)[^\s&"'`<>)]+/g, madeOf(["\\w", ..."%.+~-"])],
  [
    /(?<![\w.+-])[\w.+-]{1,64}@[a-z][\w-]{0,62}(?:\.[a-z][\w-]{1,62}){1,5}/gi,
    madeOf(["\\w", ..."@.+-"]),
  ],
  [listOf(uuid("a-f")), madeOf([...HEX, "-"])],
  [listOf(uuid("A-F")), madeOf(["\\d", "A-F", "-"])],
  // Generated ids for elements: :r1:, «r1» and _r_1_.
  [/:[rR][\da-zH]+:|«[rR][\da-zH]+»|(?<![A-Za-z\d])_[rR]_[\da-zH]+_/g, madeOf(["\\w"])],
  // The suffix that keeps a hidden key apart from another copy's, as in `__fiber$x43upk15fwg`.
  [/(?<=\$)(?<=\b__\w{1,40}\$)[a-z\d]{8,}/g, madeOf(["\\w"])],
  [
    /(?<!\d)\d{4}-\d\d-\d\d(?:[T_ ]\d\d[:-]\d\d(?:[:-]\d\d(?:[.-]\d+)?)?(?:Z|[+-]\d\d:?\d\d)?)?(?!\d)/g,
    madeOf(["\\d", ...":.+-"]),
  ],
  [/[\w+/-]{20,}={0,2}/g, madeOf(["\\w", ..."+/=-"], isEncoded)],
  // Hashes. A short one in capitals is more likely a code.
  [/(?<![A-Za-z\d])0x[\da-fA-F]+\b/g, madeOf(["\\w"])],
  [listOf(HASH), madeOf(HEX)],
  [/[A-Za-z\d]{16,}/g, madeOf(["\\w"], isToken)],
  [
    /(?<=\w[-.])[\w-]{8}(?=\.(?:[cm]?js|css|wasm|json|png|jpe?g|gif|svg|webp|avif|ico|woff2?|[ot]tf|eot|mp[34]|webm)\b)/g,
    madeOf(["\\w", "-"], isFileHash),
  ],
  // The words of a date and a time, each known by the digits beside it. A zone's name is in any language.
  [/(?<=GMT[+-]\d{4} \()[^()\n]{1,80}(?=\))/g, madeOf(["\\w", "\\x80-\\uffff", ..." .'+:-"])],
  [
    new RegExp(
      [
        String.raw`\b${DAY}(?=,? (?:\d|${MONTH}\.? \d))`,
        String.raw`\b${MONTH}(?=\.? \d)|\b(?<=\d(?:st|nd|rd|th)?(?: of)? )${MONTH}\b`,
        String.raw`\b(?<=:\d\d(?:\s?[AP]M)? )(?:GMT|UTC|[A-Z]{1,3}[SDE]T)\b`,
        String.raw`(?<=\d\s?)(?:[AP]M\b|[ap]m\b|[ap]\.\s?m\.)`,
      ].join("|"),
      "g",
    ),
    madeOf(LETTERS),
  ],
  // Some languages put the half of the day between the date and the time.
  [/(?<=\d\.? )(?:[AP]M|[^\0-\x7f]{2})(?= ?\d{1,2}:\d\d)/g, madeOf(["\\S"])],
  // A number or a list of them, with its unit. Within a name it is a value only if it is long.
  [
    new RegExp(
      String.raw`((?:(?<![\w#])[+-]|(?<![\w:])::|^\+)?(?:(?<![A-Za-z\d$%]|[A-Z]_)|(?<!\d)(?=\d{6}))${NUMBER}(?:(?:,\s{0,20}-?|[ /+-])${NUMBER})*)( ?(?:${UNIT}))?(?![A-Za-z\d])`,
      "g",
    ),
    markNumbers,
  ],
];

export const markValues = (parts: readonly Part[]): readonly Part[] =>
  KINDS.reduce((marked, [finds, mark]) => markAll(marked, finds, mark), parts);

/** One `#` stands for a whole run of values, such as a date or a list of any length. */
export const joinValues = (shape: string): string =>
  shape.replace(/#(?:(?:[-/.:,;+]? ?| at | of )#| \(#\))+/g, "#");
