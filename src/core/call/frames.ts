import { shared } from "../../support/shared";
import { pathOfFile } from "../../platform/paths";
import { platform } from "../../platform/platform";

export interface Frame {
  /** The function's name; empty where it has none. */
  readonly name: string;
  /** A path or URL, always with forward slashes. */
  readonly file: string;
  /** 0, as the column is, where only the file is known. */
  readonly line: number;
  readonly column: number;
  /** Where a browser reported it, for a runner that maps the stack of an error itself. */
  readonly served?: string;
  /** The address of the script that it has been mapped from. */
  readonly script?: string;
}

/** Turns a served script's frame into its source's, or into nothing if it is the runner's. */
export type FrameMapper = (frame: Frame) => Frame | undefined;

/** Set by a runner whose frames come from real pages. */
export const pages = shared(
  "pages",
  (): {
    real?: boolean;
    map?: FrameMapper;
    /** What paths are shown relative to, since a browser has no working directory. */
    root?: string;
  } => ({}),
);

const STORED = /^(.*[\d)]) served as (\S+)$/;
const POSITION = /^(.+):(\d+):(\d+)$/;
const FILE_ALONE = /^((?:\w:)?\/.+\.[a-z]+)$/;
/** Node's, a spy's and our own frames sit between a caller and the console. */
export const PLUMBING =
  /^(node:|internal\/)|\/node_modules\/(jest-mock|@?vitest|tinyspy|tinypool|sinon)\/|(mock-console-kit|jest-mock-console)\/dist\//;

/** V8 writes `at name (place)` or `at place`; Firefox and Safari write `name@place`. */
function splitLine(line: string): [name: string, place: string] {
  const v8 = /^\s*at (?:async |new )?(.*)$/.exec(line)?.[1];
  if (v8 === undefined) {
    const found = /^(?:[^@/]*\*)?([^@/*]*)(?:\/[^@]*<)?@(.*)$/.exec(line);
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
export function parseFrames(stack: string, map = pages().map): Frame[] {
  return stack.split("\n").flatMap((line) => {
    const [, text = line, script] = STORED.exec(line) ?? [];
    const [name, place] = splitLine(text);
    const position = POSITION.exec(place) ?? (place === text ? null : FILE_ALONE.exec(place));
    if (!position) return [];
    const file = pathOfFile(position[1]!);
    if (PLUMBING.test(file)) return [];
    const frame = { name, file, line: Number(position[2] ?? 0), column: Number(position[3] ?? 0) };
    if (script) return { ...frame, script };
    return (map ? map(frame) : frame) ?? [];
  });
}

/** A runner maps the stack of an error itself, so this gives a mapped frame as it was served. */
export function frameText({ name, file, line, column, served }: Frame): string {
  const place = served ?? (line ? `${file}:${line}:${column}` : file);
  return `    at ${name ? `${name} (${place})` : place}`;
}

/** A frame as text from which `parseFrames` gets it back, with its script. */
export function storedText(frame: Frame): string {
  const text = frameText({ ...frame, served: undefined });
  return frame.script ? `${text} served as ${frame.script}` : text;
}

/** Puts the sources' places in the stacks that a page's message has from its Errors. */
export function withMappedFrames(message: string, map: FrameMapper): string {
  return message.replace(/\n( +)at .*\w:\/\/.*:\d+:\d+\)?/g, (line, indent: string) =>
    parseFrames(line, map)
      .map((frame) => `\n${indent}${frameText({ ...frame, served: undefined }).trimStart()}`)
      .join(""),
  );
}

/** On Node, an address is that of a simulated page, or of code that was compiled in memory. */
export function isSimulatedPage(file: string): boolean {
  const isAddress = /^(?!file:|webpack)[a-z][\w+-]+:|^evalmachine\./.test(file);
  return isAddress && platform.hasProcess && !pages().real;
}

/** Node's code, a package's, Vite's client, or one of Angular's compiled templates. */
const FOREIGN = /^(node|ng):|[\\/](node_modules|@vite)[\\/]/;

export function isProjectFile(file: string): boolean {
  return !FOREIGN.test(file) && !isSimulatedPage(file);
}
