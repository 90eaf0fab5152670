import type { Call } from "../../core/call/call";
import { standIn } from "../../core/call/format";
import { isDataLevel, isLabelledLevel } from "../../core/call/levels";
import { toList } from "../../core/support/kinds";
import { countPlaceholders, PLACEHOLDER } from "../../core/support/placeholders";
import { platform } from "../../platform/platform";
import type { RouteOptions } from "../options";
import type { NodeConsole } from "./node-console";
import { MARK, replaceSpans, type Search, searchFor } from "./search";
import { Walk } from "./walk";
import { CUT_SHORT, type Known, secretsIn } from "./written";

/** None of these throws, and each returns what it was given if that holds no match. */
export interface Redactor {
  /** Finished output. The arguments that it was made from are searched too, each by itself. */
  text(text: string, args?: readonly unknown[]): string;
  /** Finished output that may show any field of `source`, in any layout. */
  layout(text: string, source: object): string;
  value(value: unknown): unknown;
  /** A call for one of Node's consoles or, without one, for a reader of its arguments. */
  call(call: Call, reader?: NodeConsole): Call;
}

function orElse<T>(action: () => T, fallback: () => T): T {
  try {
    return action();
  } catch {
    return fallback();
  }
}

/** What may be printed without quotes: the parts of a format string, lone values, and those of `%s`. */
function unquoted(args: readonly unknown[]): unknown[] {
  const [first, ...rest] = args;
  const isFormat = typeof first === "string" && rest.length > 0;
  const placeholders = isFormat ? first.match(PLACEHOLDER)?.filter((one) => one !== "%%") : [];
  return [
    ...[...(isFormat ? first.split(PLACEHOLDER) : [first]), ...rest].filter(
      (one) => Object(one) !== one,
    ),
    ...rest.flatMap((one, index) =>
      placeholders?.[index] === "%s" && Object(one) === one
        ? [
            one,
            orElse(
              () => platform.format("%s", one),
              () => "",
            ),
          ]
        : [],
    ),
  ];
}

const withoutLayout = (text: string): string => text.replace(/[\s']+/g, "");

function redactorFor(search: Search): Redactor {
  const redact = (text: string, known: () => Known | undefined): string =>
    orElse(
      () => replaceSpans(text, secretsIn(text, search, known())),
      () => MARK,
    );
  const glance = (values: readonly unknown[]): Known => new Walk(search, values, true).known;
  const text = (written: string, args: readonly unknown[] = []): string =>
    redact(written, () =>
      glance([
        ...unquoted(args).filter((one) => one !== written),
        ...(CUT_SHORT.test(written) ? args : []),
      ]),
    );
  const value = (given: unknown): unknown =>
    orElse(
      () => new Walk(search, [given]).redacted()[0],
      () => MARK,
    );

  /** A counter or a timer needs its label, as the string that the console would make of it. */
  const redactLabelled = (call: Call, reader?: NodeConsole): Call => {
    const [label, ...rest] = call.args;
    const name = orElse(
      () => String(label),
      () => standIn([label]),
    );
    const clean = label === undefined ? name : text(name);
    const kept = reader?.isBare(call.level) ? label : value(label);
    // The empty string keeps the first of the values from being read as a format string.
    const [joined, ...values] = redactCall(call.with(["", ...rest], "log"), reader).args;
    if (joined) values.push((joined as string).replace(/^ /, ""));
    const args = call.args.length ? [clean === name ? kept : clean, ...values] : [];
    const printed = text(call.text, [name, ...rest]);
    return call.hasArgs(args) && printed === call.text
      ? call
      : call.with(args, call.level, printed);
  };

  const redactCall = (call: Call, reader?: NodeConsole): Call => {
    if (isLabelledLevel(call.level)) return redactLabelled(call, reader);
    const print = (one: Call): string =>
      reader && !one.silent
        ? orElse(
            () => reader.print(one),
            () => one.text,
          )
        : one.text;
    const printed = print(call);
    const given = call.level === "assert" ? call.args.slice(1) : call.args;
    const asText = (clean: string): Call => {
      // `dir` and `table` would put a string in quotes.
      if (reader && isDataLevel(call.level)) return call.with([clean], "log");
      return call.with(call.withText(clean).args, call.level, clean);
    };
    if (reader?.isBare(call.level)) {
      const clean = text(printed, given);
      return clean === printed ? call : asText(clean);
    }

    const walk = new Walk(search, given);
    const values = walk.redacted();
    const clean = redact(printed, () => walk.known);
    const args = given === call.args ? values : [Boolean(call.args[0]), ...values];
    if (values.every((one, index) => Object.is(one, given[index])))
      return clean === printed ? call : asText(clean);
    const copy = call.with(args);
    const shown = print(copy);
    // The copies do not serve where a match lies across arguments, took a placeholder with it, or
    // was a number that `%d` would now print as NaN.
    const serves = reader
      ? withoutLayout(shown) === withoutLayout(clean)
      : text(shown) === shown &&
        countPlaceholders(values[0]) === countPlaceholders(given[0]) &&
        shown.split("NaN").length <= printed.split("NaN").length;
    if (!call.silent && (copy.garbled || !serves)) return asText(clean);
    return reader ? copy : call.with(args, call.level, clean);
  };

  return {
    text,
    layout: (written, source) => redact(written, () => glance([source])),
    value,
    call: (call, reader) =>
      orElse(
        () => redactCall(call, reader),
        () =>
          call.silent
            ? call.with(call.level === "assert" ? [true] : [])
            : call.withText(text(call.message)),
      ),
  };
}

export function redactorOf({ redact = [] }: RouteOptions): Redactor | undefined {
  const patterns = toList(redact);
  return patterns.length ? redactorFor(searchFor(patterns)) : undefined;
}
