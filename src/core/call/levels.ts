import { toList } from "../../support/kinds";
import { oneOf } from "../../support/misuse";

const TEXT_LEVELS = ["log", "warn", "error", "info", "debug", "trace"] as const;
const DATA_LEVELS = ["table", "dir", "count", "timeLog", "timeEnd"] as const;
const SILENT_LEVELS = [
  "groupEnd",
  "countReset",
  "time",
  "clear",
  "profile",
  "profileEnd",
  "timeStamp",
] as const;
const STREAM_LEVELS = ["stdout", "stderr"] as const;

export const CONSOLE_LEVELS = [
  ...TEXT_LEVELS,
  "assert",
  "dirxml",
  "group",
  "groupCollapsed",
  ...DATA_LEVELS,
  ...SILENT_LEVELS,
] as const;

/** Output that does not go through the console. It is recorded only where its level is named. */
export const CAPTURED_LEVELS = [...STREAM_LEVELS, "processWarning"] as const;

/** What a process can record. */
export const PROCESS_LEVELS = [...CONSOLE_LEVELS, ...CAPTURED_LEVELS] as const;

export const LEVELS = [...PROCESS_LEVELS, "pageError"] as const;

/**
 * A console method such as `"warn"` or `"table"`; `"stdout"`, `"stderr"` or `"processWarning"`; or,
 * on Playwright, `"pageError"`.
 */
export type Level = (typeof LEVELS)[number];

/** The name of a console method. */
type ConsoleLevel = (typeof CONSOLE_LEVELS)[number];

export type CapturedLevel = (typeof CAPTURED_LEVELS)[number];

const among =
  (levels: readonly string[]) =>
  (level: string): boolean =>
    levels.includes(level);

/** Whether the method's first argument is free text, and printing it has no other effect. */
export const isTextLevel = among(TEXT_LEVELS);
/** Whether the method's first argument is data or a label, and not a format string. */
export const isDataLevel = among(DATA_LEVELS);
export const isSilentLevel = among(SILENT_LEVELS);
export const isStreamLevel = among(STREAM_LEVELS);
export const isCapturedLevel = among(CAPTURED_LEVELS);
export const isErrorLevel = among(["warn", "error", "trace", "assert"]);
export const isLabelledLevel = among(["count", "countReset", "time", "timeLog", "timeEnd"]);
export const opensGroup = among(["group", "groupCollapsed"]);

export function parseLevels<T extends string>(
  where: string,
  value: unknown,
  choices: readonly T[],
): T[] {
  return [...new Set(toList(value).map((one) => oneOf(where, one, choices, "a console method")))];
}

export function levelsOf(target: object): ConsoleLevel[] {
  return CONSOLE_LEVELS.filter((level) => typeof Reflect.get(target, level) === "function");
}

export function printingLevelsOf(target: object): ConsoleLevel[] {
  return levelsOf(target).filter((level) => !isSilentLevel(level));
}
