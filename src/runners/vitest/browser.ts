// Vitest's browser mode. A pattern must be answered during its call, so requests are synchronous.

import { type Frame, pages, PLUMBING } from "../../core/call/frames";
import { getOrCreate } from "../../core/support/maps";
import { readSourceMap, type SourceMap } from "./source-map";

interface Request {
  open(method: string, url: string, async: false): void;
  send(): void;
  status: number;
  responseText: string;
}

// Taken now, before a test can replace it.
const { XMLHttpRequest, location } = globalThis as unknown as {
  XMLHttpRequest: new () => Request;
  location: { origin: string };
};

/** Vitest's own scripts, and ours where Vite has prebundled them. */
const TOOLING = /\/__vitest|\/@vite\/|\/deps\/(mock-console-kit|core-|features-|vitest)/;

function download(url: string): Request {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  request.send();
  return request;
}

const bytesOf = (base64: string): Uint8Array =>
  Uint8Array.from(atob(base64), (one) => one.charCodeAt(0));

function sourceMapOf(script: string): ReturnType<typeof readSourceMap> | undefined {
  try {
    const link = [...download(script).responseText.matchAll(/^\/\/# sourceMappingURL=(\S+)/gm)].at(
      -1,
    )?.[1];
    const inline = link?.split("base64,")[1];
    const json = inline
      ? new TextDecoder().decode(bytesOf(inline))
      : download(new URL(link!, script).href).responseText;
    return readSourceMap(JSON.parse(json) as SourceMap);
  } catch {
    // It has no map, so its lines are the source's own.
    return undefined;
  }
}

function pathOf(url: URL, root: string): string {
  const path = decodeURIComponent(url.pathname).replace(/^\/@fs(\/(?=\w:))?/, "");
  return url.pathname.startsWith("/@fs/") || path.startsWith(`${root}/`) ? path : root + path;
}

/** Stacks in the page name served scripts, with a port and a timestamp. This maps them to sources. */
export function mapPageFrames(projectRoot: string, rootDir: string): void {
  const maps = new Map<string, { find: ReturnType<typeof sourceMapOf> }>();
  const map = (frame: Frame): Frame | undefined => {
    const { file, line, column } = frame;
    if (!file.startsWith(`${location.origin}/`)) return frame;
    if (TOOLING.test(file)) return undefined;
    const served = `${file}:${line}:${column}`;
    const path = pathOf(new URL(file), projectRoot);
    const found = getOrCreate(maps, file, () => ({ find: sourceMapOf(file) })).find?.(line, column);
    if (!found) return { ...frame, file: path, served };
    const source = pathOf(
      new URL(
        found.source.replace(/^\//, "/@fs/"),
        `${location.origin}/@fs/${path.replace(/^\//, "")}`,
      ),
      projectRoot,
    );
    return PLUMBING.test(source)
      ? undefined
      : { ...frame, file: source, line: found.line, column: found.column, served };
  };
  Object.assign(pages(), { map, root: rootDir });
}

/** Reads a file of the project through Vite's server, and fails as `readFileSync` would. */
export function readServedFile(path: string): Uint8Array {
  const { status, responseText } = download(`/@fs/${encodeURI(path.replace(/^\//, ""))}`);
  const missing = status === 404 || (status === 200 && /^\s*<!doctype html/i.test(responseText));
  if (status === 200 && !missing) return new TextEncoder().encode(responseText);
  throw Object.assign(new Error(`Vite's server answers ${status}`), {
    code: missing ? "ENOENT" : "EACCES",
  });
}
