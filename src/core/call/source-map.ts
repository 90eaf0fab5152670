// Reads the source map of a page's script. The library is passed in, since a test file on Node
// must not pay for loading it.

import type * as TraceMapping from "@jridgewell/trace-mapping";
import type { Location } from "./origin";

/** Finds a served place in its source. Lines and columns count from 1. */
export type Lookup = (
  line: number,
  column: number,
) => (Location & { content: string | null }) | undefined;

/** A script's map itself where it is inline, or else its address if that is on the script's origin. */
export function findSourceMap(
  script: string,
  source: string,
  header?: string,
): string | URL | undefined {
  const link =
    header ?? [...source.matchAll(/\/\/[#@] sourceMappingURL=([^\s'"`]+)\s*$/gm)].at(-1)?.[1];
  if (!link) return undefined;
  const [, base64, data] = /^data:[^,]*?(;base64)?,(.*)/.exec(link) ?? [];
  if (data === undefined) {
    const url = new URL(link, script);
    return url.origin === new URL(script).origin ? url : undefined;
  }
  if (!base64) return decodeURIComponent(data);
  return new TextDecoder().decode(Uint8Array.from(atob(data), (one) => one.charCodeAt(0)));
}

/** Sources are resolved against `base`. Throws for text that is no source map. */
export function readSourceMap(library: typeof TraceMapping, json: string, base: string): Lookup {
  const { AnyMap, LEAST_UPPER_BOUND, originalPositionFor, sourceContentFor } = library;
  const map = new AnyMap(json, base);
  library.decodedMappings(map);
  return (line, column) => {
    const place = { line: Math.max(line, 1), column: Math.max(column - 1, 0) };
    const before = originalPositionFor(map, place);
    const found =
      before.source === null
        ? originalPositionFor(map, { ...place, bias: LEAST_UPPER_BOUND })
        : before;
    if (found.source === null) return undefined;
    const content = sourceContentFor(map, found.source);
    // Vite leaves a module's query on its source.
    const file = found.source.replace(/\?.*/, "");
    return { file, line: found.line, column: found.column + 1, content };
  };
}
