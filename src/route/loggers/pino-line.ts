// Redacts the line that pino makes, and what it shows on the way to code of the user's.

import { type Method, wrapMethod } from "../../core/intercept/patch";
import { platform } from "../../platform/platform";
import { isObject } from "../../support/kinds";
import { attempt } from "../redact/contents";
import { originalOf } from "../redact/copies";
import { MARK } from "../redact/search";
import { symbolOf } from "../symbols";
import type { Logger } from "./logger";
import type { LineRedactor } from "./line-redactor";
import { partsOf } from "./pino-parts";

type Fields = Record<string | symbol, unknown>;

const METADATA = Symbol.for("pino.metadata");

interface Stream {
  [METADATA]?: boolean;
  /** Those of a multistream. */
  streams?: { stream: Stream }[];
  lastMsg?: unknown;
  lastObj?: unknown;
  lastLogger?: Fields;
}

/** Whether a stream is told the values of each line, beside its text. */
const readsValues = (stream: Stream): boolean =>
  Boolean(stream[METADATA]) && (stream.streams?.some((one) => readsValues(one.stream)) ?? true);

/** pino's own serializers mask and encode nothing. A minified one is taken for the user's. */
const isStandard = (serializer: Method): boolean =>
  /Object\.create\(pino(?:Err|Req|Res)Proto\)/.test(String(serializer));

/** pino's own `redact` may have a function as its censor, which the mark must not upset. */
function forCensor<T>(value: T, write: Method, line: LineRedactor): T {
  const original = originalOf(value);
  const agrees = (): boolean => line.redactor.text(String(write(original))) === write(value);
  return !original || attempt(agrees, false) ? value : line.forCode(value);
}

export function redactingLines(pino: object): Logger["redacting"] {
  const { keyOf, part } = partsOf(pino);
  if (!part("stream")) return undefined;
  const { streamWrite } = part("hooks");

  /** A field as the logger's serializer and censor for its key may get it. */
  function fieldFor(logger: unknown, key: string, value: unknown, line: LineRedactor): unknown {
    const [serializers, censors] = [part("serializers", logger), part("stringifiers", logger)];
    const serialize = serializers[key] ?? (key === part<string>("errorKey") && serializers.err);
    const censor = censors[key] ?? censors[symbolOf(censors, "pino.wildcardFirst")!];
    // The censor of a whole field has no name, and that of paths within it has.
    if ((serialize && !isStandard(serialize)) || censor?.name === "") return line.forCode(value);
    if (!censor) return value;
    return forCensor(value, (one) => censor(serialize ? serialize(one) : one), line);
  }

  function fieldsFor(logger: unknown, given: Fields, line: LineRedactor): unknown {
    let fields = part("mixin") ? line.value(given, { isLogger: true }) : given;
    if (part("formatters", logger).log) fields = line.forCode(fields);
    if (!isObject(fields)) return { [MARK]: fields };
    for (const [key, value] of line.matched ? Object.entries(fields) : []) {
      const clean = fieldFor(logger, key, value, line);
      if (!Object.is(clean, value)) fields = { ...fields, [key]: clean };
    }
    return fields;
  }

  /** The logger, or one like it whose bindings are redacted. pino keeps them as JSON: `,"pid":1`. */
  function withCleanBindings(logger: unknown, line: LineRedactor): Fields {
    const bindings = `{${part<string>("chindings", logger).slice(1)}}`;
    const clean = line.redactor.text(bindings);
    if (clean === bindings) return logger as Fields;
    line.matched = true;
    const value = `,${clean.slice(1, -1)}`;
    return Object.create(logger as Fields, { [keyOf("chindings")]: { value } }) as Fields;
  }

  /** A subscriber gets the line before we do, so what the user's code adds must be redacted first. */
  function forSubscribers(logger: Fields, line: LineRedactor): Fields {
    if (!platform.hasSubscribers?.("tracing:pino_asJson:end")) return logger;
    const redacting = (name: string): PropertyDescriptor => {
      const value = { ...part(name, logger) };
      for (const [key, usual] of Object.entries(value))
        if (usual) value[key] = (...args) => line.forCode(usual(...args));
      return { value };
    };
    return Object.create(logger, {
      [keyOf("serializers")]: redacting("serializers"),
      [keyOf("formatters")]: redacting("formatters"),
    }) as Fields;
  }

  const aroundAsJson = (asJson: Method, line: LineRedactor): Method =>
    function (fields, message, ...rest) {
      const logger = forSubscribers(withCleanBindings(this, line), line);
      const cleanFields = fields && fieldsFor(this, fields as Fields, line);
      // pino has filled in the placeholders since the arguments were searched.
      const filled = line.value(message, { isLogger: true });
      const cleanMessage = line.matched
        ? fieldFor(this, part<string>("messageKey"), filled, line)
        : filled;
      const made = asJson.call(logger, cleanFields, cleanMessage, ...rest) as string;
      const clean = line.redactor.text(made);
      line.matched ||= clean !== made;
      if (!streamWrite || !line.matched) return clean;
      return JSON.stringify(line.forCode(JSON.parse(clean))) + clean.slice(clean.trimEnd().length);
    };

  const aroundWrite = (write: Method, line: LineRedactor): Method =>
    function (text) {
      const stream = this as Stream;
      if (readsValues(stream)) {
        stream.lastMsg = line.value(stream.lastMsg);
        stream.lastObj = line.value(stream.lastObj);
        stream.lastLogger = withCleanBindings(stream.lastLogger, line);
      }
      return write.call(stream, streamWrite ? line.value(text) : text);
    };

  // A logger's children inherit its parts, and each line reaches the stream before the call returns.
  return (line, action) => {
    const stream = part<Stream>("stream");
    const wrap = (name: string, around: (method: Method) => Method): (() => void) =>
      wrapMethod(pino, keyOf(name) as never, around);
    const undos = [
      wrap("asJson", (asJson) => aroundAsJson(asJson, line)),
      wrap(
        "mixin",
        (mixin) =>
          (fields, ...rest) =>
            mixin(line.forCode(fields), ...rest),
      ),
    ];
    if (streamWrite ?? readsValues(stream))
      undos.push(wrapMethod(stream, "write", (write) => aroundWrite(write, line)));
    // A censor also gets the objects that fill placeholders.
    if (line.matched && Reflect.ownKeys(part("stringifiers")).length)
      undos.push(
        wrapMethod(part("formatOpts"), "stringify", (to) => (one) => to(forCensor(one, to, line))),
      );
    try {
      return action();
    } finally {
      for (const undo of undos) undo();
    }
  };
}
