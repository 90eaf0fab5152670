// A text does not show all that its values were: where an argument ends, how a cut string goes on,
// which key a table's cell has. A glance at the values supplies that, and runs none of their getters.

import { standIn } from "../../core/call/format";
import { isObject } from "../../support/kinds";
import { PLACEHOLDER } from "../../support/placeholders";
import { platform } from "../../platform/platform";
import { INSPECT } from "./contents";
import type { Search } from "./search";
import { LIMITS, Walk } from "./walk";
import type { Known } from "./written";

/** Shows that values cannot be read back: they are cut short, or a table parts them from their keys. */
const PARTLY_SHOWN = /\.\.\. \d+ more (?:char|byte|item)|│/;

/** What may be printed without quotes: the parts of a format string, lone values, and those of `%s`. */
function unquoted(args: readonly unknown[], text: string): unknown[] {
  const [first, ...rest] = args;
  const lone = args.flatMap((one) => {
    if (!isObject(one)) return [one];
    return INSPECT in one ? [standIn([one])] : [];
  });
  if (typeof first !== "string" || !rest.length) return lone;
  const placeholders = first.match(PLACEHOLDER)?.filter((one) => one !== "%%") ?? [];
  const joined = rest.filter((one, index) => placeholders[index] === "%s" && isObject(one));
  const texts = joined.map((one) => platform.format("%s", one));
  const pieces = first.split(PLACEHOLDER);
  // `assert` and `trace` put words of their own before the message.
  if (!text.startsWith(pieces[0]!)) texts.push(platform.format(...args));
  return [...pieces, ...lone.slice(1), ...joined, ...texts];
}

/** Goes no further than what may have been printed as `text`. */
function limitsFor(text: string): typeof LIMITS {
  let depth = 0;
  let deepest = 3;
  let cells = 0;
  for (const sign of text) {
    if (sign === "{" || sign === "[") deepest = Math.max(deepest, ++depth);
    else if (sign === "}" || sign === "]") depth = Math.max(0, depth - 1);
    else if (sign === "│") cells++;
  }
  return {
    depth: Math.min(deepest, LIMITS.depth),
    entries: text.length,
    values: LIMITS.values + cells,
  };
}

const glance = (search: Search, values: readonly unknown[], text: string): Walk =>
  new Walk(search, values, "glance", values.some(isObject) ? limitsFor(text) : LIMITS);

/** The values with a match that went into `text`, and that cannot be read back out of it. */
export function knownIn(text: string, args: readonly unknown[], search: Search): Known {
  let sources = args;
  try {
    sources = unquoted(args, text);
  } catch {
    // A revoked Proxy, or a `toString` that throws.
  }
  const parts = sources.filter((one) => one !== text);
  return glance(search, PARTLY_SHOWN.test(text) ? [...parts, ...args] : parts, text).known;
}

/** Whether a match takes a whole object of `args`, which were printed as `text`. */
export const takesObjectIn = (text: string, args: readonly unknown[], search: Search): boolean =>
  args.some(isObject) && glance(search, args, text).tookObject;

/** Whether a console has read getters to print `text`, so that a glance does not see all that is in it. */
export const ranGetters = (level: string, text: string): boolean =>
  level === "table" || /\[Getter(?:\/Setter)?(?::|\] [^}])/.test(text);
