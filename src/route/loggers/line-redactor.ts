import type { Call } from "../../core/call/call";
import { isMarked, type Redactor } from "../redact/redactor";
import { MARK } from "../redact/search";
import type { Reader } from "../redact/walk";

/** Redacts what a logger makes of one call, at each step on the way to its line. */
export class LineRedactor {
  /** Whether the line is known to hold a match. */
  matched: boolean;

  constructor(
    readonly redactor: Redactor,
    call: Call,
  ) {
    this.matched = isMarked(call);
  }

  value<T>(value: T, reader?: Reader): T {
    const clean = this.redactor.value(value, reader);
    this.matched ||= !Object.is(clean, value);
    return clean as T;
  }

  /** For code of the user's. A mask of its own may not work on a string with a mark in it. */
  forCode<T>(value: T): T {
    const { matched } = this;
    return this.value(value, {
      losesWhole: (text, clean) => clean !== text || (matched && text.includes(MARK)),
    });
  }
}
