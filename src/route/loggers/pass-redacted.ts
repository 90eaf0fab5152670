import type { Call } from "../../core/call/call";
import { isObject, isRecord } from "../../support/kinds";
import { countPlaceholders } from "../../support/placeholders";
import type { Redactor } from "../redact/redactor";
import { MARK } from "../redact/search";
import { LineRedactor } from "./line-redactor";
import type { Logger } from "./logger";

/**
 * Has `pass` give a call to a logger. A serializer or a format may throw on the mark, as
 * `new URL(value)` does, and the caller must not. Then the line is written without its values.
 */
export function passRedacted(
  { redacting, winston, isHooked }: Logger,
  redactor: Redactor,
  given: Call,
  pass: (call: Call) => unknown,
): unknown {
  const call = redactor.loggerCall(given);
  const line = new LineRedactor(redactor, call);
  const write = (args: readonly unknown[]): unknown => {
    const clean = isHooked ? args.map((arg) => line.forCode(arg)) : args;
    return redacting!(line, () => pass(call.hasArgs(clean) ? call : call.with(clean)));
  };
  try {
    // A mark in the place of the fields would be taken for the message.
    const at = !winston ? 0 : countPlaceholders(given.args[0]) ? -1 : 1;
    const isLost = isObject(given.args[at]) && !isObject(call.args[at]);
    return write(call.args.map((arg, index) => (isLost && index === at ? { [MARK]: MARK } : arg)));
  } catch (error) {
    if (!line.matched) throw error;
    const [first, second] = call.args;
    const inFields = isRecord(first) ? first.message : undefined;
    const text = [first, second, inFields].find((one) => typeof one === "string");
    const message = text && line.forCode(text);
    // This mark upsets no mask, as it stands after all of the message.
    line.matched = false;
    return write([message && message !== MARK ? `${message} ${MARK}` : MARK]);
  }
}
