import type { ConsoleCall } from "../core/call/call";
import type { Level } from "../core/call/levels";
import { isObject } from "../support/kinds";
import {
  BOOLEAN,
  checkOptions,
  either,
  type Expectation,
  FUNCTION,
  PARSED,
  TEXT,
} from "../support/misuse";
import type { Pattern, TextPattern } from "../core/pattern/pattern";

/** May edit `args`. `"passthrough"` skips the remaining hooks, and `"mute"` drops the call. */
export type Hook = (level: Level, args: unknown[]) => void | "passthrough" | "mute";

interface DecorationContext {
  readonly level: Level;
  readonly args: readonly unknown[];
  readonly timestamp: Date;
  /** The entry of `includeNamespaces` that the call starts with. */
  readonly namespace: string | undefined;
}

type Custom = (context: DecorationContext) => string | null | undefined;
type Identifier = () => string | number | null | undefined;

interface PrefixOptions {
  /** `"time"` is 10:23:01.123, and `"elapsed"` is +123ms since the last call. */
  includeTimestamp?: "off" | "time" | "iso" | "elapsed";
  /** Such as `[LOG]`. */
  includeLevel?: boolean;
  /** `[PROD]` where NODE_ENV is `production`, else `[DEV]`. */
  includeEnv?: boolean;
  /** A fixed name in brackets, or `true` for the call's entry in `includeNamespaces`. */
  includeNamespace?: boolean | string;
  /** Returns more text to put before the message. */
  custom?: Custom;
}

export interface SuffixOptions {
  /** `(req: id)`, from `globalThis.__correlationId` or a function. */
  includeCorrelationId?: boolean | Identifier;
  /** `(user: 42)` or `(anon)`, from `globalThis.__userId` or a function. */
  includeUserId?: boolean | Identifier;
  /** The levels that get the top of their stack. */
  includeStackSnippetFor?: readonly Level[];
  /** Returns more text to put after the message. */
  custom?: Custom;
}

export interface Adaptor {
  isLogLevel(level: string): boolean;
  log(level: string, ...args: unknown[]): unknown;
}

export interface RouteOptions {
  /** What to patch: the global console, a winston or pino logger, or any object with such methods. */
  target?: object;
  /** With `false`, nothing is patched. */
  enabled?: boolean;
  /** The levels to leave alone, but for `redact`. */
  exclude?: readonly (Level | (string & {}))[];
  /** All but `redact` is off while this `localStorage` key, or environment variable, is `true`. */
  debugKey?: string;
  /** Clear the console when the route starts. */
  clearOnLoad?: boolean;
  /** Drop a call whose first argument is a string that starts with none of these. */
  includeNamespaces?: readonly string[];
  /** Drop a call whose first argument starts with one of these. */
  excludeNamespaces?: readonly string[];
  /** Drop every call, or those that match. */
  mute?: boolean | Pattern | readonly Pattern[];
  /** Drop the calls that do not match. */
  only?: Pattern | readonly Pattern[];
  /** Functions that get each call's level and arguments, in order. They may edit or drop it. */
  hooks?: readonly Hook[];
  /** What to put before each message, such as the time and the level. */
  prefix?: PrefixOptions;
  /** What to put after each message, such as a request's id. */
  suffix?: SuffixOptions;
  /** Each match in what the destination writes becomes `[REDACTED]`. No other option turns this off. */
  redact?: TextPattern | readonly TextPattern[];
  /** A winston or pino logger, an adaptor, a console-like object, or a function of the call. */
  to?: ((call: ConsoleCall) => unknown) | Adaptor | object;
  /** Deliver to the original method as well as to `to`. */
  tee?: boolean;
  /** Read `console.log("warn", "text")` as a warning, where the destination knows that level. */
  levelFromFirstArgument?: boolean;
}

export const WHERE = "routeConsole";

const listOf = (noun: string, [, accepts]: Expectation): Expectation => [
  `an array of ${noun}`,
  (value) => Array.isArray(value) && value.every(accepts),
];
const NAMES = listOf("non-empty strings", TEXT);
const SOURCE = either(BOOLEAN, FUNCTION);

/** Checks the shape of the options. Each step checks the meaning of its own. */
export function checkRouteOptions(options: RouteOptions): void {
  checkOptions(WHERE, options, {
    target: ["an object", isObject],
    enabled: BOOLEAN,
    exclude: PARSED,
    debugKey: TEXT,
    clearOnLoad: BOOLEAN,
    includeNamespaces: NAMES,
    excludeNamespaces: NAMES,
    mute: PARSED,
    only: PARSED,
    hooks: listOf("functions", FUNCTION),
    prefix: PARSED,
    suffix: PARSED,
    redact: PARSED,
    to: PARSED,
    tee: BOOLEAN,
    levelFromFirstArgument: BOOLEAN,
  });
  const { prefix = {}, suffix = {} } = options;
  checkOptions(`${WHERE}: prefix`, prefix, {
    includeTimestamp: PARSED,
    includeLevel: BOOLEAN,
    includeEnv: BOOLEAN,
    includeNamespace: either(BOOLEAN, TEXT),
    custom: FUNCTION,
  });
  checkOptions(`${WHERE}: suffix`, suffix, {
    includeCorrelationId: SOURCE,
    includeUserId: SOURCE,
    includeStackSnippetFor: PARSED,
    custom: FUNCTION,
  });
}
