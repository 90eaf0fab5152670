import type { Call } from "../../core/call/call";
import { standIn } from "../../core/call/format";
import { isLabelledLevel } from "../../core/call/levels";
import { toList } from "../../core/support/kinds";
import { countPlaceholders, PLACEHOLDER } from "../../core/support/placeholders";
import type { RouteOptions } from "../options";
import { MARK, Search } from "./search";
import { Walk } from "./walk";

/** None of these throws, and nothing that they return has gone unsearched. */
export interface Redactor {
  text(text: string): string;
  value(value: unknown): unknown;
  call(call: Call): Call;
}

const same = <T>(value: T): T => value;

function orElse<T>(action: () => T, fallback: () => T): T {
  try {
    return action();
  } catch {
    return fallback();
  }
}

/** A number that has become the mark would print as NaN under `%d`. */
function withTextPlaceholders(
  format: string,
  before: readonly unknown[],
  after: readonly unknown[],
): string {
  let index = -1;
  return format.replace(PLACEHOLDER, (found) => {
    if (found === "%%") return found;
    index++;
    return /[dif]/.test(found) && !Object.is(before[index], after[index]) ? "%s" : found;
  });
}

function redactorFor(search: Search): Redactor {
  const text = (value: string): string =>
    orElse(
      () => search.redact(value),
      () => MARK,
    );
  const walk = (values: readonly unknown[]): unknown[] => new Walk(search).redact(values);
  const textOf = (values: readonly unknown[]): string => text(standIn(values));

  /** A counter or a timer needs its label, as the string that the console would make of it. */
  const redactLabelled = (call: Call): Call => {
    const [label, ...rest] = call.args;
    const name = text(
      orElse(
        () => String(label),
        () => standIn([label]),
      ),
    );
    const values = orElse(
      () => walk(rest),
      () => [textOf(rest)],
    );
    const printed = standIn(values);
    const clean = search.redact(printed, Infinity);
    const args = [label === undefined ? label : name, ...(clean === printed ? values : [clean])];
    return call.with(call.args.length ? args : [], call.level, text(call.text));
  };

  const redactArgs = (call: Call): Call => {
    const at = call.level === "assert" ? 1 : 0;
    const given = call.args.slice(at);
    const args = walk(given);
    const condition = at ? [Boolean(call.args[0])] : [];
    if (call.hasArgs([...condition, ...args])) return call;
    const [format, ...values] = args;
    const placeholders = countPlaceholders(given[0]);
    if (!placeholders) return call.with([...condition, ...args]);
    const fill = (one: unknown): Call =>
      call.with([
        ...condition,
        withTextPlaceholders(one as string, given.slice(1), values),
        ...values,
      ]);
    if (countPlaceholders(format) === placeholders || call.silent) return fill(format);
    // The match took a placeholder with it, as /token=\S+/ does in "token=%s". Fill them in first.
    return call.withText(text(fill(given[0]).message));
  };

  const redactCall = (call: Call): Call => {
    if (isLabelledLevel(call.level)) return redactLabelled(call);
    const redacted = redactArgs(call);
    // A match may show only in the printed text, as across two arguments.
    const { message } = redacted;
    const clean = search.redact(message, Infinity);
    return clean === message && !redacted.garbled ? redacted : redacted.withText(clean);
  };

  return {
    text,
    value: (value) =>
      orElse(
        () => walk([value])[0],
        () => textOf([value]),
      ),
    call: (call) =>
      orElse(
        () => redactCall(call),
        () =>
          call.silent
            ? call.with(call.level === "assert" ? [true] : [])
            : call.withText(text(call.message)),
      ),
  };
}

export function redactorOf({ redact = [] }: RouteOptions): Redactor {
  const patterns = toList(redact);
  return patterns.length
    ? redactorFor(new Search(patterns))
    : { text: same, value: same, call: same };
}
