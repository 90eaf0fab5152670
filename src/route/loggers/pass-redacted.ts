import type { Call } from "../../core/call/call";
import { isRecord } from "../../support/kinds";
import type { Redactor } from "../redact/redactor";
import { MARK } from "../redact/search";
import type { Logger } from "./logger";

/**
 * Has `pass` give a call to a logger. A serializer or a format may throw on the mark, as
 * `new URL(value)` does, and the caller must not. Then the line is written without its values.
 */
export function passRedacted(
  redacting: NonNullable<Logger["redacting"]>,
  redactor: Redactor,
  call: Call,
  hadMatch: boolean,
  pass: (call: Call) => unknown,
): unknown {
  const serializerValue = (value: unknown): unknown => {
    const clean = redactor.serializerValue(value);
    hadMatch ||= !Object.is(clean, value);
    return clean;
  };
  try {
    return redacting({ ...redactor, serializerValue }, () => pass(call));
  } catch (error) {
    if (!hadMatch) throw error;
    const [first, second] = call.args;
    const inFields = isRecord(first) ? first.message : undefined;
    const message = [first, second, inFields].find((one) => typeof one === "string");
    return redacting(redactor, () => pass(call.with([message ? `${message} ${MARK}` : MARK])));
  }
}
