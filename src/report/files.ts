import { platform } from "../platform/platform";

/** Jest does not expand `<rootDir>` inside a reporter's options. */
export function fromRoot(rootDir: string, path: string): string {
  return platform.resolvePath(rootDir, path.replace(/^<rootDir>[\\/]?/, ""));
}

export function makeFolderFor(path: string): void {
  platform.files!.mkdirSync(platform.resolvePath(path, ".."), { recursive: true });
}

/** A reader sees the old file or the new one, never half of either. */
export function writeJson(path: string, value: unknown): void {
  const { renameSync, rmSync, writeFileSync } = platform.files!;
  const draft = `${path}.${process.pid}.tmp`;
  makeFolderFor(path);
  try {
    writeFileSync(draft, `${JSON.stringify(value, null, 2)}\n`);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}
