import { renameSync, rmSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";

/** Jest does not expand `<rootDir>` inside a reporter's options. */
export function fromRoot(rootDir: string, path: string): string {
  return resolve(rootDir, path.replace(/^<rootDir>[\\/]?/, ""));
}

/** A reader sees the old file or the new one, never half of either. */
export function writeJson(path: string, value: unknown): void {
  const draft = `${path}.${process.pid}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(draft, `${JSON.stringify(value, null, 2)}\n`);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** The same on every machine: relative, with forward slashes. */
export function portablePath(rootDir: string, path: string): string {
  return relative(rootDir, path).replaceAll("\\", "/");
}
