// Vitest's browser mode. A pattern must be answered during its call, so requests are synchronous.

import { pathWithin } from "../../platform/paths";
import * as traceMapping from "@jridgewell/trace-mapping";
import { type Frame, pages, PLUMBING } from "../../core/call/frames";
import type { Method } from "../../core/intercept/patch";
import type { Scope } from "../../core/scope/scope";
import type { Outlet } from "../../run/runner";
import { getOrCreate } from "../../support/maps";
import { findSourceMap, type Lookup, readSourceMap } from "../../core/call/source-map";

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
const TOOLING = /\/__vitest|\/@vite\/|\/deps\/(mock-console-kit|vitest)/;

function download(url: string): Request {
  const request = new XMLHttpRequest();
  request.open("GET", url, false);
  request.send();
  return request;
}

function sourceMapOf(script: string, path: string): Lookup | undefined {
  try {
    const found = findSourceMap(script, download(script).responseText);
    const json = typeof found === "object" ? download(found.href).responseText : found;
    return json === undefined ? undefined : readSourceMap(traceMapping, json, path);
  } catch {
    // A map that cannot be read costs the place alone.
    return undefined;
  }
}

function pathOf(url: URL, root: string): string {
  const path = decodeURIComponent(url.pathname).replace(/^\/@fs(\/(?=\w:))?/, "");
  return url.pathname.startsWith("/@fs/") || pathWithin(root, path) ? path : root + path;
}

/** Stacks in the page name served scripts, with a port and a timestamp. This maps them to sources. */
export function mapPageFrames(projectRoot: string, rootDir: string): void {
  const maps = new Map<string, { find: Lookup | undefined }>();
  const map = (frame: Frame): Frame | undefined => {
    const { name, file: script, line, column } = frame;
    if (!script.startsWith(`${location.origin}/`)) return frame;
    if (TOOLING.test(script)) return undefined;
    const path = pathOf(new URL(script), projectRoot);
    const { find } = getOrCreate(maps, script, () => ({ find: sourceMapOf(script, path) }));
    const found = find?.(line, column) ?? { file: path, line, column };
    if (PLUMBING.test(found.file)) return undefined;
    const served = `${script}:${line}:${column}`;
    return { name, file: found.file, line: found.line, column: found.column, served };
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

/** Vitest's console methods end in `rpc.sendLog`, which tells a warning from a log, but not from an error. */
export function outletOf(worker: { rpc?: object }, file: Scope): Outlet {
  const rpc = worker.rpc as Record<PropertyKey, Method>;
  const outlet: Outlet = { write: (_level, _text, ...args) => rpc.sendLog!(...args) };
  const sendLog = (mode: string, log: { type: string; content: string }): unknown =>
    outlet.write(log.type === "stderr" ? "error" : "log", log.content, mode, log);
  worker.rpc = new Proxy(rpc, { get: (_, key) => (key === "sendLog" ? sendLog : rpc[key]) });
  file.afterVerdict(() => void (worker.rpc = rpc));
  return outlet;
}
