import type { Call } from "../../core/call/call";
import { standIn } from "../../core/call/format";
import { isDataLevel, isLabelledLevel } from "../../core/call/levels";
import { isObject, toList } from "../../support/kinds";
import { countPlaceholders } from "../../support/placeholders";
import type { RouteOptions } from "../options";
import type { Purpose } from "./copies";
import { knownIn, ranGetters, takesObjectIn } from "./glance";
import { redactLoggerInput } from "./logger-input";
import type { NodeConsole } from "./node-console";
import { MARK, replaceSpans, type Search, searchFor } from "./search";
import { Walk } from "./walk";
import { type Known, secretsIn } from "./written";

/** None of these throws, and each returns what it was given if that holds no match. */
export interface Redactor {
  /** Finished output. The arguments that it was made from are searched too, each by itself. */
  text(text: string, args?: readonly unknown[]): string;
  /** A value for a reader whose output cannot be seen. */
  readonly value: (value: unknown) => unknown;
  /** A value for a logger's serializers or formats. Its finished line will be searched too. */
  readonly serializerValue: (value: unknown) => unknown;
  /** A call for such a logger. `isHooked` says that code of the user's gets the arguments. */
  loggerCall(call: Call, isHooked?: boolean): Call;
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

const withoutLayout = (text: string): string => text.replace(/[\s']+/g, "");

function redactorFor(search: Search): Redactor {
  const redact = (written: string, known: Known): string =>
    replaceSpans(written, secretsIn(written, search, known));
  const text = (written: string, args: readonly unknown[] = []): string =>
    orElse(
      () => redact(written, knownIn(written, args, search)),
      () => MARK,
    );
  const redactValue = (given: unknown, purpose: Purpose): unknown =>
    orElse(
      () => new Walk(search, [given], purpose).redacted()[0],
      () => MARK,
    );
  const value = (given: unknown): unknown => redactValue(given, "unseen");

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
    const tail = call.with(["", ...rest], "log");
    const cleanTail = redactCall(tail, reader);
    const [joined, ...values] = cleanTail.args;
    if (joined) values.push((joined as string).replace(/^ /, ""));
    const args = call.args.length ? [clean === name ? kept : clean, ...values] : [];
    const printed = text(
      call.text.replace(tail.text, () => cleanTail.text),
      [name, ...rest],
    );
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
    const unlessPrinted = (clean: string): Call => (clean === printed ? call : asText(clean));
    const isBare = reader?.isBare(call.level);
    if (isBare && !ranGetters(call.level, printed) && !takesObjectIn(printed, given, search))
      return unlessPrinted(text(printed, given));

    const walk = new Walk(search, given, "unseen");
    const values = walk.redacted();
    const asArgs = (list: unknown[]): unknown[] =>
      given === call.args ? list : [Boolean(call.args[0]), ...list];
    const withCopies = (): Call =>
      call.with(asArgs(given.map((one, index) => (isObject(one) ? values[index] : one))));
    const found = redact(walk.tookObject ? print(withCopies()) : printed, walk.known);
    // A walk stops sooner in a long table, and does not know what a format string makes.
    const clean = isBare || countPlaceholders(given[0]) ? text(found, given) : found;
    const args = asArgs(values);
    if (isBare || values.every((one, index) => Object.is(one, given[index])))
      return unlessPrinted(clean);
    const copy = call.with(args);
    const shown = print(copy);
    // The copies do not serve where a match lies across arguments, took a placeholder with it, or
    // was a number that `%d` would now print as NaN.
    const serves = reader
      ? withoutLayout(shown) === withoutLayout(clean)
      : (shown === clean || text(shown) === shown) &&
        countPlaceholders(values[0]) === countPlaceholders(given[0]) &&
        shown.split("NaN").length <= printed.split("NaN").length;
    if (!call.silent && (copy.garbled || !serves)) return asText(clean);
    return reader ? copy : call.with(args, call.level, clean);
  };

  return {
    text,
    value,
    serializerValue: (given) => redactValue(given, "serializer"),
    loggerCall: (call, isHooked = false) =>
      orElse(
        () => redactLoggerInput(call, search, isHooked),
        () => call,
      ),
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
