import type { ConsoleMessage, WebError } from "@playwright/test";
import { Call, occur } from "../../core/call/call";
import { CONSOLE_LEVELS, type Level, opensGroup } from "../../core/call/levels";
import { Origin } from "../../core/call/origin";
import type { Test } from "../../core/scope/scope";
import { PLACEHOLDER } from "../../core/support/placeholders";
import { platform } from "../../platform/platform";

/** What a page has said, read at once, since its handles do not outlive a navigation. */
export interface PageEvent {
  readonly level: Level;
  readonly text: string;
  readonly stack: string;
  readonly page: string | undefined;
  readonly groups: readonly string[];
}

const NAMES: Partial<Record<string, Level>> = {
  warning: "warn",
  verbose: "debug",
  startGroup: "group",
  startGroupCollapsed: "groupCollapsed",
  endGroup: "groupEnd",
};

const openGroups = new WeakMap<object, readonly string[]>();

function levelOf(type: string): Level {
  return NAMES[type] ?? CONSOLE_LEVELS.find((level) => level === type) ?? "log";
}

function textOf(message: ConsoleMessage, level: Level): string {
  // Each handle's string is Playwright's preview of its value.
  const [format, ...values] = message.args().map(String);
  // The browser's own errors have no arguments, and leave out what failed to load.
  if (format === undefined) {
    const { url } = message.location();
    return message.text().startsWith("Failed to load resource")
      ? `${message.text()} ${url}`
      : message.text();
  }
  const asText = format.replace(PLACEHOLDER, (found) => (/[joO]/.test(found) ? "%s" : found));
  const text = values.length ? platform.format(asText, ...values) : format;
  if (level !== "assert") return text;
  return text === "console.assert" ? "Assertion failed" : `Assertion failed: ${text}`;
}

/** Undefined for what is no call of the page's. */
export function readMessage(message: ConsoleMessage): PageEvent | undefined {
  const level = levelOf(message.type());
  const { url, lineNumber, columnNumber } = message.location();
  if (!message.args().length && /^\w+:\/\/[^/]+\/favicon\.ico$/.test(url)) return undefined;

  const page = message.page();
  const owner = page ?? message;
  const groups = openGroups.get(owner) ?? [];
  const text = textOf(message, level);
  if (opensGroup(level)) openGroups.set(owner, [...groups, text]);
  if (level === "groupEnd") openGroups.set(owner, groups.slice(0, -1));
  // Code from `page.evaluate` has no address of its own.
  const stack = `    at ${url || (page?.url() ?? "")}:${lineNumber + 1}:${columnNumber + 1}`;
  return { level, text, stack, page: page?.url(), groups };
}

export function readError(event: WebError): PageEvent {
  const { name, message, stack = "" } = event.error();
  const frames = stack.split("\n").filter((line) => /^\s+at /.test(line));
  const text = [name, message].filter(Boolean).join(": ");
  return {
    level: "pageError",
    text,
    stack: frames.join("\n"),
    page: event.page()?.url(),
    groups: [],
  };
}

export function callOf(
  { level, text, stack, page, groups }: PageEvent,
  test: Test | undefined,
): Call {
  const args = level === "assert" ? [false, text] : [text];
  return new Call(level, args, { ...occur(new Origin(stack), test), page, groups }, text);
}
