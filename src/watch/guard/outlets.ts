// A console's methods can be reached past the watch: through one that was saved before it started,
// through `node:console`, or through a console of the program's own. All of them end in a few
// functions that write, and this listens there.

import { Call, occur } from "../../core/call/call";
import { isTextLevel, type Level } from "../../core/call/levels";
import { Origin } from "../../core/call/origin";
import { CONSOLE_ITSELF } from "../../core/capture/console-stream";
import { type CallSite, callSites } from "../../core/call/trace";
import { bytesOf } from "../../core/capture/bytes";
import { currentForwarding } from "../../core/intercept/forwarding";
import { isInConsoleCall, submit } from "../../core/intercept/intercept";
import { WRITERS } from "../../core/intercept/jest-console";
import { listenOn, type Method } from "../../core/intercept/patch";
import { currentTest } from "../../core/scope/scope";
import { platform } from "../../platform/platform";
import type { Outlet } from "../../run/runner";
import { streamsOf } from "./output";

interface OutletSettings {
  /** The runner's own, in a browser. */
  readonly outlet: Outlet | undefined;
  /** The level of a replacement that is running, which prints a call in its own way. */
  readonly replacedLevel: () => Level | undefined;
  /** Whether a file is the runner's or a tool's, whose calls are none of the tests'. */
  readonly isOutside: (file: string) => boolean;
}

interface Line {
  readonly text: unknown;
  /** Its level, where the outlet is told that. Otherwise the stack has it. */
  readonly told?: Level;
}

/** A route that redacts puts a function of its own between two of the console's. */
const isConsole = (site: CallSite): boolean =>
  CONSOLE_ITSELF.test(site.getFileName() ?? "") ||
  /^redactingOutlet\d*$/.test(site.getFunctionName() ?? "");

function levelOf(method: CallSite): Level {
  const name = method.getFunctionName() ?? "";
  // On Node 20 the two are one function, so it counts as the graver.
  const { warn, error } =
    (platform.Console as { prototype?: Record<string, unknown> } | undefined)?.prototype ?? {};
  if (name === "warn" && warn === error && method.getFileName()!.startsWith("node:"))
    return "error";
  return isTextLevel(name) || name === "assert" ? (name as Level) : "log";
}

/** The console's method that is on this stack, if any is, and the frames from its caller down. */
export function consoleCallIn(
  sites: readonly CallSite[],
): { level: Level; callers: readonly CallSite[] } | undefined {
  const start = sites.findIndex(isConsole);
  if (start < 0) return undefined;
  const end = sites.findIndex((site, index) => index > start && !isConsole(site));
  const method = sites.at(end < 0 ? -1 : end - 1)!;
  return { level: levelOf(method), callers: end < 0 ? [] : sites.slice(end) };
}

/** Gives the layers on `target` the calls that reach an outlet unseen. Returns what stops that. */
export function followOutlets(target: object, settings: OutletSettings): () => void {
  function unseenCall(outlet: Method, { text, told }: Line): Call | undefined {
    if (typeof text !== "string") return undefined;
    // The first frame is that of the listener's own wrapper.
    const sites = callSites(outlet).slice(1);
    const found = consoleCallIn(sites);
    const level = settings.replacedLevel() ?? told ?? found?.level;
    const callers = found?.callers ?? sites;
    const file = callers.find((site) => site.getFileName())?.getFileName() ?? "";
    if (!level || (found && settings.isOutside(file))) return undefined;
    const occurrence = occur(new Origin({ stack: callers }), currentTest(), outlet);
    return new Call(level, level === "assert" ? [false, text] : [text], occurrence, text);
  }

  function isSeen(): boolean {
    const printingOn = currentForwarding()?.printingOn;
    return isInConsoleCall() || (printingOn !== undefined && "log" in printingOn);
  }

  const follow = (owner: object, key: string, read: (args: unknown[]) => Line): (() => void) =>
    listenOn(owner, key, function outlet(write, args) {
      const call = isSeen() ? undefined : unseenCall(outlet as Method, read(args));
      if (!call) return write();
      let passed = false;
      submit(target, call, () => ((passed = true), write()));
      // A console passes a callback, to learn of a stream's errors.
      const callback = args.find((arg) => typeof arg === "function") as Method | undefined;
      if (!passed) callback?.();
      return true;
    });

  const fromStream = (args: unknown[]): Line => ({
    text: bytesOf(args)
      ?.toString()
      .replace(/\r?\n$/, ""),
  });
  const stops = settings.outlet
    ? [follow(settings.outlet, "write", ([told, text]) => ({ text, told: told as Level }))]
    : [
        ...WRITERS.map((key) => follow(target, key, ([, text]) => ({ text }))),
        ...streamsOf(target).map((stream) => follow(stream, "write", fromStream)),
      ];
  return () => stops.forEach((stop) => stop());
}
