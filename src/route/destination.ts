import { Call, type Span } from "../core/call/call";
import { isDataLevel, isTextLevel } from "../core/call/levels";
import { refuse, show } from "../support/misuse";
import type { Method } from "../core/intercept/patch";
import { loggerOf, writeToLogger } from "./loggers/structure";
import { behindModule } from "./loggers/winston";
import { withTextOf } from "./memory-console";
import { type Adaptor, WHERE } from "./options";
import { nodeConsoleOf } from "./redact/node-console";
import type { Redactor } from "./redact/redactor";

export interface Destination {
  /** Whether a first argument such as `"warn"` can name this level. */
  knows(level: string): boolean;
  /** Redacts the call, in the way that suits this destination, and hands it over. */
  deliver(call: Call, redactor?: Redactor): unknown;
}

const COMMON = ["log", "info", "warn", "error", "debug"];
const NEAREST: Partial<Record<string, readonly string[]>> = {
  assert: ["error"],
  fatal: ["error"],
  warn: ["warning", "error"],
  trace: ["debug"],
  verbose: ["debug"],
  silly: ["debug"],
};

function nearestLevel(level: string, has: (level: string) => boolean): string {
  const found = [level, ...(NEAREST[level] ?? []), "log", "info"].find((one) => has(one));
  return found ?? refuse(WHERE, `the destination knows neither "${level}" nor "log" nor "info".`);
}

/** The arguments of `table` or `assert` mean nothing to another method, so it gets the text. */
const argsFor = (call: Call): readonly unknown[] =>
  isDataLevel(call.level) || call.level === "assert" ? [call.message] : call.args;

/** A destination that takes only calls that print something. */
function printing(knows: Destination["knows"], deliver: Destination["deliver"]): Destination {
  return {
    knows,
    deliver: (call, redactor) => (call.silent ? undefined : deliver(call, redactor)),
  };
}

function consoleLike(methods: Record<string, Method>): Destination {
  const has = (level: string): boolean => typeof methods[level] === "function";
  const opened = new WeakSet<Span>();
  return {
    knows: (level) => isTextLevel(level) && has(level),
    deliver(given, redactor) {
      const call = redactor?.call(given, nodeConsoleOf(methods)) ?? given;
      const { opens, closes } = call.occurrence;
      // Clearing a memory console would lose its record; the screen is the original's to clear.
      if (call.level === "clear") return undefined;
      if (has(call.level) && (!closes || opened.has(closes))) {
        if (opens) opened.add(opens);
        const send = (): unknown => methods[call.level]!(...call.args);
        return call === given ? send() : withTextOf(call, send);
      }
      if (call.silent) return undefined;
      const level = nearestLevel(call.level, (one) => one !== call.level && has(one));
      return methods[level]!(...argsFor(call));
    },
  };
}

const redacted = (call: Call, redactor?: Redactor): Call => redactor?.call(call) ?? call;

export function destinationOf(to: unknown): Destination {
  const methods = Object(behindModule(to)) as Record<string, Method>;
  const isMethod = (name: string): boolean => typeof methods[name] === "function";

  const logger = loggerOf(methods);
  if (logger) {
    const knows = (level: string): boolean => logger.levels.includes(level);
    return printing(knows, (call, redactor) =>
      writeToLogger(logger, nearestLevel(call.level, knows), call, redactor),
    );
  }
  if (isMethod("isLogLevel") && isMethod("log")) {
    const adaptor = to as Adaptor;
    const knows = (level: string): boolean => adaptor.isLogLevel(level);
    return printing(knows, (call, redactor) =>
      adaptor.log(nearestLevel(call.level, knows), ...argsFor(redacted(call, redactor))),
    );
  }
  if (!("isLogLevel" in methods) && COMMON.filter(isMethod).length > 1) return consoleLike(methods);
  if (typeof to === "function") {
    return printing(isTextLevel, (call, redactor) => {
      const { level, args, rawText, occurrence } = redacted(call, redactor).unredacted.retain();
      // A group may have been opened before the route.
      const groups = (): string[] => occurrence.groups.map((one) => redactor?.text(one) ?? one);
      const shown = Object.defineProperty({ ...occurrence }, "groups", { get: groups });
      return (to as Method)(new Call(level, args, shown, rawText).record);
    });
  }
  return refuse(
    WHERE,
    `to is ${show(to)}, which cannot take calls. Pass a winston or pino logger, a function, ` +
      "an adaptor with both isLogLevel and log, or an object with methods such as warn and error.",
  );
}
