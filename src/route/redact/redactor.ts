import type { Call, Occurrence, Redaction } from "../../core/call/call";
import { standIn } from "../../core/call/format";
import { isDataLevel, isLabelledLevel } from "../../core/call/levels";
import { isObject } from "../../support/kinds";
import { withoutColours } from "../../support/text";
import { redactArguments, withSplatRedacted } from "./arguments";
import { attempt } from "./contents";
import { redactLine } from "./line";
import type { NodeConsole } from "./node-console";
import { MARK, type Patterns, replaceMatches } from "./search";
import { type Reader, Walk } from "./walk";

/** More values than this are not sought one by one in a text. */
const MAX_SOUGHT = 100;
/** Stands for a reader of nothing but a call's text. */
export const TEXT_ALONE: NodeConsole = { isBare: () => true, print: (call) => call.rawText };

const marked = new WeakSet<Occurrence>();
let searching = false;

/** Whether any route has put a mark in this call. */
export const isMarked = (call: Call): boolean => marked.has(call.occurrence);

/** What a getter or a Proxy's trap logs meanwhile is only logged because we read it. */
export const isSearching = (): boolean => searching;

function search<T>(action: () => T, fallback: () => T): T {
  const before = searching;
  searching = true;
  try {
    return action();
  } catch {
    return fallback();
  } finally {
    searching = before;
  }
}

/** How far Node's console has read the values that it printed as `text`. */
function readerOf({ level, args }: Call, text: string): Reader {
  let [open, depth] = [0, 0];
  if (args.some(isObject))
    for (const [bracket] of text.matchAll(/[[\]{}]/g))
      depth = Math.max(depth, (open = "[{".includes(bracket) ? open + 1 : Math.max(0, open - 1)));
  const runsCode =
    level === "table" ||
    /\[Getter(?:\/Setter)?(?::|\] [^}])/.test(text) ||
    args.some((arg) => typeof arg === "string" && /%[sj]/.test(arg));
  return {
    runsNoGetter: !runsCode,
    reach: { depth: depth + 3, entries: text.length },
  };
}

const withoutLayout = (text: string): string =>
  withoutColours(text)
    .replace(/\s/g, "")
    .replace(/(?:'\[REDACTED\]'|\[REDACTED\])+/g, MARK);

/** None of its methods throws, and each returns what it was given if that holds no match. */
export class Redactor implements Redaction {
  constructor(private readonly patterns: Patterns) {}

  /** A finished text. */
  text(text: string): string {
    return attempt(() => redactLine(text, this.patterns), MARK);
  }

  value(value: unknown, reader: Reader = {}): unknown {
    return search(
      () => new Walk(this.patterns, reader).redact(value),
      () => MARK,
    );
  }

  /** A call for a logger, whose finished line will be searched too. Fields may precede its message. */
  loggerCall(call: Call): Call {
    const redact = (args: readonly unknown[]): unknown[] => {
      const layout = { formatAt: typeof args[0] === "string" ? 0 : 1, forLogger: true };
      return redactArguments(
        args,
        new Walk(this.patterns, { isLogger: true }),
        this.patterns,
        layout,
      );
    };
    const args = search(
      () => redact(call.args.map((arg) => withSplatRedacted(arg, redact))),
      () => [MARK],
    );
    return this.noting(call, call.hasArgs(args) ? call : call.with(args));
  }

  /** A call for one of Node's consoles or, without one, for a reader of its arguments. */
  call(call: Call, node?: NodeConsole): Call {
    const blank = (): Call =>
      call.silent ? call.with(call.level === "assert" ? [true] : []) : asText(call, MARK, node);
    if (searching) return blank();
    const redact = (): Call =>
      isLabelledLevel(call.level) ? this.labelled(call, node) : this.printed(call, node);
    return this.noting(call, search(redact, blank));
  }

  private noting(call: Call, redacted: Call): Call {
    if (redacted !== call) marked.add(call.occurrence);
    return redacted;
  }

  /** A counter or a timer needs its label, as the string that the console would make of it. */
  private labelled(call: Call, node?: NodeConsole): Call {
    if (!call.args.length) return call;
    const [label, ...rest] = call.args;
    const name = attempt(() => String(label), standIn([label]));
    const kept = node?.isBare(call.level) ? label : this.value(label);
    const cleanName = label === undefined ? name : this.text(name);
    // The empty string keeps the first of the values from being read as a format string.
    const tail = call.with(["", ...rest], "log");
    const cleanTail = this.printed(tail, node);
    const [joined, ...values] = cleanTail.args;
    if (joined) values.push((joined as string).replace(/^ /, ""));
    const args = [cleanName === name ? kept : cleanName, ...values];
    // What the counter or the timer has put between the label and the values.
    const state = /^: [\d.]+m?s?/.exec(call.rawText.slice(standIn([label]).length))?.[0] ?? "";
    const whole = `${standIn([args[0]])}${state}${call.level === "timeLog" ? cleanTail.rawText : ""}`;
    const text = this.text(call.hasArgs(args) || call.silent ? call.rawText : whole);
    return call.hasArgs(args) && text === call.rawText ? call : call.with(args, call.level, text);
  }

  private printed(call: Call, node?: NodeConsole): Call {
    const { patterns } = this;
    const { level, args, silent } = call;
    const print = (one: Call): string =>
      (node && !silent && attempt(() => node.print(one), "")) || one.rawText;
    const text = print(call);
    const isBare = node?.isBare(level);
    const walk = new Walk(patterns, isBare ? readerOf(call, text) : {});
    const layout = { formatAt: isDataLevel(level) ? -1 : 0, forLogger: false };
    const condition = level === "assert" ? args.slice(0, 1) : [];
    const copies = [
      ...condition.map((one) => (one && !isBare ? this.value(one) : one)),
      ...redactArguments(args.slice(condition.length), walk, patterns, layout),
    ];
    const copy = call.hasArgs(copies) ? call : call.with(copies);
    const shown = copy === call ? text : print(copy);
    // The finished text, for what no walk can see, such as the name of a class.
    const isSearched = level !== "dir" && copies.length === 1 && shown === copies[0];
    const clean = isSearched ? shown : replaceMatches(shown, patterns);
    if (clean === text && (isBare || copy === call)) return call;
    if (clean !== shown || copy.garbled) return asText(call, clean, node);
    const exact = level === "table" || isSearched ? clean : this.inLayoutOf(text, clean, walk);
    return isBare ? asText(call, exact, node) : call.with(copies, level, node ? undefined : exact);
  }

  /**
   * Copies print with other line breaks, and a mark in place of a number gets quotes. So the first
   * text with its secrets replaced is preferred, where it shows just what the copies show.
   */
  private inLayoutOf(text: string, clean: string, { cleaned }: Walk): string {
    const shows = withoutLayout(clean);
    const byValue = (cleaned.size > MAX_SOUGHT ? [] : [...cleaned]).reduce(
      (all, [value, part]) =>
        all.replaceAll(value, (found, at: number) =>
          /\d/.test(all.charAt(at - 1) + all.charAt(at + value.length)) ? found : part,
        ),
      text,
    );
    const tries = [byValue, replaceMatches(text, this.patterns)];
    return tries.find((one) => withoutLayout(one) === shows) ?? clean;
  }
}

function asText(call: Call, text: string, node?: NodeConsole): Call {
  // `dir` and `table` would put a string in quotes.
  if (node && isDataLevel(call.level)) return call.with([text], "log");
  return call.with(call.withText(text).args, call.level, text);
}
