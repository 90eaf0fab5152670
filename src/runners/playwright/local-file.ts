// A page knows a source by its address. The folder that the server's root stands for is not known.

import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { withSlashes } from "../../platform/paths";

/** Far enough for `apps/web`. */
const MAX_DEPTH = 2;

function hasContent(path: string, content: string): boolean {
  try {
    return readFileSync(path, "utf8") === content;
  } catch {
    return false;
  }
}

function subfoldersOf(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && !/^\.|^node_modules$/.test(entry.name))
      .map(({ name }) => join(folder, name));
  } catch {
    return [];
  }
}

function* foldersAround(root: string): Generator<string> {
  for (let folder = root; ; folder = dirname(folder)) {
    yield folder;
    if (folder === dirname(folder)) break;
  }
  let folders = [root];
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    folders = folders.flatMap(subfoldersOf);
    yield* folders;
  }
}

/** The file near `root` that has a source's path and text, or else the source's address. */
export function localFile(source: string, content: string, root: string): string {
  const path = source.replace(/^[\w-]+:\/\/[^/]*(\/@fs)?/, "").replaceAll("%20", " ");
  for (const folder of foldersAround(root)) {
    if (hasContent(join(folder, path), content)) return withSlashes(join(folder, path));
  }
  return source;
}
