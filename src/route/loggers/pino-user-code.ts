// pino shows a line's values to code of the user's, which may encode a secret so that the finished
// line no longer has a match. This redacts what such code gets, and leaves all else to that line.

import { wrapMethod } from "../../core/intercept/patch";
import type { Redactor } from "../redact/redactor";
import { MARK } from "../redact/search";
import { symbolOf } from "../symbols";

type Fields = Record<string | symbol, unknown>;
type Redact = (value: unknown) => unknown;

interface UserCode {
  /** Whether a hook or a mixin gets the arguments of each call. */
  readonly getsArguments: boolean;
  /** Redacts what the rest gets, until the returned function is called. */
  guard(redactor: Redactor): () => void;
}

function redactField(key: string, value: unknown, redact: Redact): unknown {
  // A pattern may need the key. One that matches the key itself tells the code nothing new.
  const field = redact({ [key]: value }) as Fields;
  return Object.hasOwn(field, key) ? field[key] : redact(value);
}

export function userCodeOf(pino: object): UserCode {
  const keyOf = (name: string): symbol => symbolOf(pino, `pino.${name}`) ?? Symbol(name);
  const asJson = keyOf("asJson");
  const partOf = (name: string): ((logger: unknown) => Fields) => {
    const key = keyOf(name);
    return (logger) => Object((logger as Fields)[key]) as Fields;
  };
  const serializersOf = partOf("serializers");
  const formattersOf = partOf("formatters");
  // pino's own `redact` has one for each field in which it hides something, by a censor.
  const censorsOf = partOf("stringifiers");
  const hooks = partOf("hooks")(pino);
  const formatOptions = partOf("formatOpts")(pino);
  const messageKey = String((pino as Fields)[keyOf("messageKey")]);

  const isRead = (logger: unknown, key: string): boolean =>
    key in serializersOf(logger) || key in censorsOf(logger);
  const readsAll = (logger: unknown): boolean =>
    Boolean(formattersOf(logger).log ?? symbolOf(censorsOf(logger), "pino.wildcardFirst"));

  function redactFields(logger: unknown, fields: Fields, redact: Redact): unknown {
    if (readsAll(logger)) {
      const clean = redact(fields);
      return typeof clean === "string" ? { [MARK]: clean } : clean;
    }
    let clean = fields;
    for (const key of Object.keys(fields).filter((one) => isRead(logger, one))) {
      const given = fields[key];
      const value = redactField(key, given, redact);
      if (!Object.is(value, given)) clean = { ...clean, [key]: value };
    }
    return clean;
  }

  return {
    getsArguments: Boolean(hooks.logMethod ?? (pino as Fields)[keyOf("mixin")]),
    guard({ serializerValue: redact, value: redactLine }) {
      // Children inherit this method. It gets the fields with those of a mixin, and makes the line.
      const unwrapFields = wrapMethod(
        pino,
        asJson as never,
        (makeLine) =>
          function (fields, message, ...rest) {
            const line = makeLine.call(
              this,
              fields && redactFields(this, fields as Fields, redact),
              isRead(this, messageKey) || readsAll(this) ? redact(message) : message,
              ...rest,
            );
            return hooks.streamWrite ? redactLine(line) : line;
          },
      );
      if (!Reflect.ownKeys(censorsOf(pino)).length) return unwrapFields;
      // A censor also gets the objects that fill placeholders.
      const unwrapPlaceholders = wrapMethod(
        formatOptions,
        "stringify",
        (stringify) => (value) => stringify(redact(value)),
      );
      return () => {
        unwrapPlaceholders();
        unwrapFields();
      };
    },
  };
}
