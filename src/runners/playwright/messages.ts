import type { ConsoleMessage, JSHandle, Page, WebError } from "@playwright/test";
import { formatCall } from "../../core/call/format";
import { frameText } from "../../core/call/frames";
import { CONSOLE_LEVELS, type Level, opensGroup } from "../../core/call/levels";
import { PLACEHOLDER } from "../../support/placeholders";
import { platform } from "../../platform/platform";
import { unprintedOf } from "../../shapes/unprinted";
import { callersIn, readMethodOf } from "./console-wrapper";
import type { DevTools, Report } from "./devtools";
import type { CallFrame } from "./protocol";
import { type Snapshot, snapshotForMockConsole } from "./snapshot";
import { thrownText, valueOf } from "./values";

/** What a page has said. */
export interface PageMessage {
  readonly level: Level;
  readonly text: string;
  /** The text from Playwright's previews, which is all that earlier releases had. */
  readonly preview: string;
  /** What lay too deep in its values to print. */
  readonly unprinted?: string;
  readonly stack: string;
  /** Whether the stack is only its first frame. */
  readonly topOnly?: boolean;
  /** Whether its first frames may be those of a wrapper of the console. */
  readonly mayBeWrapped?: boolean;
  /** Whether it is the browser's own, about a request that failed. */
  readonly ofRequest?: boolean;
  readonly page: string | undefined;
  readonly groups: readonly string[];
}

/** How long a page has to give a call's stack and values, before its preview must do. */
const PATIENCE = 3000;

/** What comes from the script that Playwright adds for `serviceWorkers: "block"`. */
const PLAYWRIGHTS =
  /^Service Worker registration blocked by Playwright$|^SecurityError: Failed to read the 'serviceWorker' property/;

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

/** `%o` prints as `%O` does, since a stand-in's hidden properties are not the page's. */
function textOf(level: Level, [format, ...values]: unknown[], objectPlaceholder = "%O"): string {
  const first =
    typeof format === "string" && values.length
      ? format.replace(PLACEHOLDER, (found) => (/[joO]/.test(found) ? objectPlaceholder : found))
      : format;
  const text = platform.format(first, ...values);
  if (level !== "assert") return text;
  return text === "console.assert" ? "Assertion failed" : `Assertion failed: ${text}`;
}

/** Code from `page.evaluate` has no address, so a stack of nothing else is placed on its page. */
function stackOf(frames: readonly CallFrame[], page: string | undefined): string {
  const placed = frames.filter(({ url }) => url);
  return (placed.length ? placed : frames.slice(0, 1))
    .map(({ functionName: name = "", url, lineNumber, columnNumber }) =>
      frameText({
        name,
        file: url || (page ?? ""),
        line: lineNumber + 1,
        column: columnNumber + 1,
      }),
    )
    .join("\n");
}

/** Improves on a message for as long as the page answers. The message is never lost over that. */
async function improve(
  message: PageMessage,
  read: (deadline: Promise<undefined>) => Promise<PageMessage | undefined>,
): Promise<PageMessage | undefined> {
  let stop = (): void => undefined;
  const deadline = new Promise<undefined>((resolve) => {
    stop = platform.startTimer(() => resolve(undefined), PATIENCE);
  });
  return read(deadline)
    .catch(() => message)
    .finally(stop);
}

/** Where there is no report. A handle does not outlive a navigation. */
async function readHandle(handle: JSHandle, preview: string): Promise<Snapshot | undefined> {
  const mayBeObject = /^[{[]|^JSHandle@|^[A-Z]\w*(\(\d+\))?$|^\w*(Error|Exception)\b/;
  if (!mayBeObject.test(preview)) return undefined;
  return handle.evaluate(snapshotForMockConsole).catch(() => undefined);
}

const isAt = ({ frames: [top] }: Report, url: string, line: number, column: number): boolean =>
  !url || (top?.url === url && top.lineNumber === line && top.columnNumber === column);

function isReportOf(message: ConsoleMessage, previews: string[]): (report: Report) => boolean {
  const { url, lineNumber, columnNumber } = message.location();
  // Older versions have none.
  const timestamp = (message as Partial<ConsoleMessage>).timestamp?.();
  return (report) =>
    report.type === message.type() &&
    (timestamp ?? report.timestamp) === report.timestamp &&
    isAt(report, url, lineNumber, columnNumber) &&
    report.args.length === previews.length &&
    report.args.every(({ type, value }, i) => type !== "string" || value === previews[i]);
}

const isOfRequest = (message: ConsoleMessage): boolean =>
  message.text().startsWith("Failed to load resource");

/** The browser's own messages have no arguments and no stack, and leave out what failed to load. */
function browserText(message: ConsoleMessage): string {
  const text = message.text();
  return isOfRequest(message) ? `${text} ${message.location().url}` : text;
}

/** Undefined for what is no call of the page's. */
export async function readMessage(
  message: ConsoleMessage,
  devTools: DevTools | undefined,
): Promise<PageMessage | undefined> {
  const level = levelOf(message.type());
  const location = message.location();
  const previews = message.args().map(String);
  const isCall = previews.length > 0;
  if (!isCall && /^\w+:\/\/[^/]+\/favicon\.ico$/.test(location.url)) return undefined;
  const preview = isCall ? textOf(level, previews, "%s") : browserText(message);
  if (!location.url && PLAYWRIGHTS.test(preview)) return undefined;

  const owner = message.page() ?? message;
  const page = message.page()?.url();
  const groups = openGroups.get(owner) ?? [];
  if (opensGroup(level)) openGroups.set(owner, [...groups, preview]);
  if (level === "groupEnd") openGroups.set(owner, groups.slice(0, -1));
  const stack = stackOf([location], page);
  const basic = {
    level,
    text: preview,
    preview,
    stack,
    topOnly: isCall,
    mayBeWrapped: isCall,
    page,
    groups,
  };
  if (!isCall) return { ...basic, ofRequest: isOfRequest(message) };

  return improve(basic, async (deadline) => {
    const report = await devTools?.claim(message.page(), isReportOf(message, previews), deadline);
    // A Proxy may log when we read it.
    if (report?.frames.some(({ functionName }) => functionName === snapshotForMockConsole.name)) {
      return undefined;
    }
    const reading =
      report?.readArgs() ??
      Promise.all(message.args().map((arg, i) => readHandle(arg, previews[i]!)));
    const asking = report?.readMethod?.(level) ?? readMethodOf(message, level);
    const snapshots = await Promise.race([reading, deadline]);
    const frames = report?.frames ?? [location];
    const callers = callersIn(frames, await Promise.race([asking, deadline]));
    const values = previews.map((one, i) =>
      snapshots?.[i] === undefined ? one : valueOf(snapshots[i]),
    );
    const text = level === "table" ? formatCall(level, values.slice(0, 1)) : textOf(level, values);
    return {
      ...basic,
      text,
      unprinted: unprintedOf(values, text),
      stack: stackOf(callers ?? frames, page),
      topOnly: !report,
      mayBeWrapped: !callers,
    };
  });
}

const framesIn = (stack: string): string =>
  stack
    .split("\n")
    .filter((line) => /^\s+at /.test(line))
    .join("\n");

const descriptionOf = ({ args: [thrown] }: Report): string =>
  thrown?.description ?? String(thrown?.value);

async function withReport(
  basic: PageMessage,
  report: Report,
  deadline: Promise<undefined>,
): Promise<PageMessage> {
  const [snapshot] = (await Promise.race([report.readArgs(), deadline])) ?? [];
  const thrown = snapshot === undefined ? basic.text : valueOf(snapshot);
  const text = thrownText(thrown);
  return {
    ...basic,
    text,
    unprinted: unprintedOf([thrown], text),
    // An Error's own stack says where it was made, which a throw from a library does not.
    stack: framesIn(descriptionOf(report)) || stackOf(report.frames, basic.page),
    topOnly: false,
  };
}

function errorMessage(text: string, stack: string, page: Page | null): PageMessage {
  return { level: "pageError", text, preview: text, stack, page: page?.url(), groups: [] };
}

export async function readError(
  event: WebError,
  devTools: DevTools | undefined,
): Promise<PageMessage | undefined> {
  const { name, message, stack = "" } = event.error();
  // Older versions have none.
  const { url = "", line = 0, column = 0 } = (event as Partial<WebError>).location?.() ?? {};
  const text = [name, message].filter(Boolean).join(": ");
  const frames = framesIn(stack);
  if (!frames.includes("://") && PLAYWRIGHTS.test(text)) return undefined;
  const top = url && stackOf([{ url, lineNumber: line, columnNumber: column }], undefined);
  const basic = {
    ...errorMessage(text, frames || top, event.page()),
    topOnly: !frames && top !== "",
  };

  const fits = (report: Report): boolean =>
    report.type === "throw" &&
    isAt(report, url, line, column) &&
    (!report.args.length || descriptionOf(report).includes(message));
  return improve(basic, async (deadline) => {
    const report = await devTools?.claim(event.page(), fits, deadline);
    return report ? withReport(basic, report, deadline) : basic;
  });
}

/** For a throw that Playwright does not tell of. */
export function readReport(report: Report): Promise<PageMessage | undefined> {
  const basic = errorMessage(descriptionOf(report), stackOf(report.frames, undefined), null);
  return improve(basic, (deadline) => withReport(basic, report, deadline));
}
