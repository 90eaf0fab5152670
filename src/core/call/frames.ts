import { shared } from "../support/shared";
import { platform } from "../../platform/platform";

export interface Frame {
  /** The function's name; empty where it has none. */
  readonly name: string;
  /** A path or URL, always with forward slashes. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** Where a browser reported it, if it has been mapped from there. */
  readonly served?: string;
}

/** Set by a runner whose frames come from real pages. */
export const pages = shared(
  "pages",
  (): {
    real?: boolean;
    /** Turns a served script's frame into its source's, or into nothing if it is the runner's. */
    map?: (frame: Frame) => Frame | undefined;
    /** What paths are shown relative to, since a browser has no working directory. */
    root?: string;
  } => ({}),
);

const POSITION = /^(.+):(\d+):(\d+)$/;
/** Node's, a spy's and our own frames sit between a caller and the console. */
export const PLUMBING =
  /^(node:|internal\/)|\/node_modules\/(jest-mock|@?vitest|tinyspy|tinypool|sinon)\/|(mock-console-kit|jest-mock-console)\/dist\//;

function toPath(file: string): string {
  const path = file.replaceAll("\\", "/");
  if (!path.startsWith("file://")) return path;
  const local = path.replace(/^file:\/\/(\/(?=[a-z]:))?/i, "");
  try {
    return decodeURIComponent(local);
  } catch {
    return local;
  }
}

/** V8 writes `at name (place)` or `at place`; Firefox and Safari write `name@place`. */
function splitLine(line: string): [name: string, place: string] {
  const v8 = /^\s*at (?:async |new )?(.*)$/.exec(line)?.[1];
  if (v8 === undefined) {
    const found = /^(?:[^@/]*\*)?([^@/]*)(?:\/[^@]*<)?@(.*)$/.exec(line);
    return found ? [found[1]!, found[2]!] : ["", line];
  }
  const open = v8.endsWith(")") ? v8.indexOf(" (") : -1;
  if (open < 0) return ["", v8];
  const place = v8.slice(open + 2, -1);
  // Code run by eval counts as the place that ran it.
  const evaluatedAt = place.startsWith("eval at ") ? /\(([^()]+)\)/.exec(place)?.[1] : undefined;
  return [v8.slice(0, open).replace(/ \[as .*\]$/, ""), evaluatedAt ?? place];
}

/** The frames of a stack that could be a caller: no native code, Node internals or spies. */
export function parseFrames(stack: string): Frame[] {
  return stack.split("\n").flatMap((text) => {
    const [name, place] = splitLine(text);
    const position = POSITION.exec(place);
    if (!position) return [];
    const file = toPath(position[1]!);
    if (PLUMBING.test(file)) return [];
    const frame = { name, file, line: Number(position[2]), column: Number(position[3]) };
    const { map } = pages();
    return (map ? map(frame) : frame) ?? [];
  });
}

/** A runner maps the stack of an error itself, so this gives a mapped frame as it was served. */
export function frameText({ name, file, line, column, served }: Frame): string {
  const place = served ?? `${file}:${line}:${column}`;
  return `    at ${name ? `${name} (${place})` : place}`;
}

/** On Node, an address is mostly that of a page in jsdom or happy-dom. */
export function isSimulatedPage(file: string): boolean {
  return platform.hasProcess && /^(https?|about):/.test(file) && !pages().real;
}

export function isProjectFile(file: string): boolean {
  return !/^node:|[\\/]node_modules[\\/]/.test(file) && !isSimulatedPage(file);
}
