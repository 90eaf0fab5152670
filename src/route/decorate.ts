import type { Call } from "../core/call/call";
import { frameText } from "../core/call/frames";
import { isRecord } from "../support/kinds";
import { CONSOLE_LEVELS, isDataLevel, parseLevels } from "../core/call/levels";
import { oneOf } from "../support/misuse";
import { countPlaceholders } from "../support/placeholders";
import { namespaceOf } from "./filter";
import type { Logger } from "./loggers/logger";
import { type RouteOptions, type SuffixOptions, WHERE } from "./options";

const SNIPPET_FRAMES = 3;
const TIMESTAMPS = ["off", "time", "iso", "elapsed"] as const;

const join = (...parts: unknown[]): string => parts.filter(Boolean).join(" ");
const escape = (text: string): string => text.replaceAll("%", "%%");

function clock(date: Date): string {
  return `${date.toTimeString().slice(0, 8)}.${String(date.getMilliseconds()).padStart(3, "0")}`;
}

function isProduction(): boolean {
  try {
    // Spelt out, because bundlers replace this very expression.
    return process.env.NODE_ENV === "production";
  } catch {
    return false;
  }
}

function identifier(source: SuffixOptions["includeUserId"], global: string): string {
  const value: unknown = typeof source === "function" ? source() : Reflect.get(globalThis, global);
  return String((value as string | undefined) ?? "");
}

/** Puts text around console arguments without moving any placeholder away from its argument. */
function surround(args: readonly unknown[], prefix: string, suffix: string): unknown[] {
  const [first, ...rest] = args;
  // A lone string is not a format string, so nothing in it needs escaping.
  if (!args.length || (typeof first === "string" && !rest.length))
    return [join(prefix, first, suffix)];
  const after = suffix ? [suffix] : [];
  if (typeof first !== "string") return [...(prefix ? [escape(prefix)] : []), ...args, ...after];
  const format = prefix ? `${escape(prefix)} ${first}` : first;
  // A placeholder that has no argument would take the suffix for one.
  if (countPlaceholders(first) > rest.length) return [join(format, escape(suffix)), ...rest];
  return [format, ...rest, ...after];
}

/** A logger keeps its message in one place, and drops extra arguments. */
function surroundMessage(
  args: readonly unknown[],
  prefix: string,
  suffix: string,
  { winston, messageKey }: Logger,
): unknown[] {
  const [first] = args;
  const index = typeof first === "string" || winston ? 0 : 1;
  const message = args[index];
  const wrap = (text: unknown): string =>
    !winston && args.length > index + 1
      ? join(escape(prefix), text, escape(suffix))
      : join(prefix, text, suffix);
  const decorated = [...args];
  if (typeof message === "string") decorated[index] = wrap(message);
  else if (isRecord(first) && (winston || (message === undefined && messageKey in first)))
    decorated[0] = { ...first, [messageKey]: wrap(first[messageKey]) };
  else if (index === 1) decorated[1] = wrap(message ?? (first as Error | undefined)?.message);
  return decorated;
}

/** Returns the step that adds the prefix and suffix. */
export function decoratorOf(options: RouteOptions, logger?: Logger): (call: Call) => Call {
  const { prefix = {}, suffix = {} } = options;
  const { includeTimestamp = "off", includeNamespace } = prefix;
  oneOf(`${WHERE}: prefix`, includeTimestamp, TIMESTAMPS, "a timestamp format");
  const snippetLevels = parseLevels<string>(
    `${WHERE}: suffix`,
    suffix.includeStackSnippetFor ?? [],
    logger?.levels ?? CONSOLE_LEVELS,
  );
  if (!options.prefix && !options.suffix) return (call) => call;
  let last = Date.now();

  return (call) => {
    const { level, args } = call;
    if (isDataLevel(level)) return call;
    const timestamp = new Date();
    const elapsed = timestamp.getTime() - last;
    last += elapsed;
    const namespace = namespaceOf(call, options.includeNamespaces);
    const context = { level, args, timestamp, namespace };
    const label = includeNamespace === true ? namespace : includeNamespace;
    const request =
      suffix.includeCorrelationId && identifier(suffix.includeCorrelationId, "__correlationId");
    const user = suffix.includeUserId && identifier(suffix.includeUserId, "__userId");

    const before = join(
      includeTimestamp === "time" && clock(timestamp),
      includeTimestamp === "iso" && timestamp.toISOString(),
      includeTimestamp === "elapsed" && `+${elapsed}ms`,
      prefix.includeLevel && `[${level.toUpperCase()}]`,
      prefix.includeEnv && (isProduction() ? "[PROD]" : "[DEV]"),
      label && `[${label.replace(/^\[|(?<![\]:\s])[\]:\s]+$/g, "")}]`,
      prefix.custom?.(context),
    );
    const frames = snippetLevels.includes(level) ? call.occurrence.origin.callers : [];
    const after = [
      join(
        request && `(req: ${request})`,
        suffix.includeUserId && (user ? `(user: ${user})` : "(anon)"),
        suffix.custom?.(context),
      ),
      ...frames.slice(0, SNIPPET_FRAMES).map(frameText),
    ].join("\n");

    if (!before && !after) return call;
    if (logger) return call.with(surroundMessage(args, before, after, logger));
    if (level === "assert") return call.with([args[0], ...surround(args.slice(1), before, after)]);
    return call.with(surround(args, before, after));
  };
}
