import { platform } from "./platform";

/** Jest does not expand `<rootDir>` inside a reporter's options. */
export function fromRoot(rootDir: string, path: string): string {
  return platform.resolvePath(rootDir, path.replace(/^<rootDir>[\\/]?/, ""));
}

export function makeFolderFor(path: string): void {
  platform.files!.mkdirSync(platform.resolvePath(path, ".."), { recursive: true });
}

/** Undefined where the action fails with one of these codes. */
export function attempt<T>(action: () => T, ...expected: string[]): T | undefined {
  try {
    return action();
  } catch (error) {
    if (!expected.includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
    return undefined;
  }
}

/** Removes a file or an empty folder. `rmSync` would go through a test's spy on `unlinkSync`. */
export function remove(path: string): void {
  const { rmdirSync, statSync, unlinkSync } = platform.files!;
  attempt(() => (statSync(path).isDirectory() ? rmdirSync : unlinkSync)(path), "ENOENT");
}

/** A reader sees the old file or the new one, never half of either. */
export function writeJson(path: string, value: unknown): void {
  const { renameSync, writeFileSync } = platform.files!;
  const draft = `${path}.${process.pid}.tmp`;
  makeFolderFor(path);
  try {
    writeFileSync(draft, `${JSON.stringify(value, null, 2)}\n`);
    renameSync(draft, path);
  } finally {
    remove(draft);
  }
}

/** Leaves the file alone if it has this value already, so that no watcher sees a change. */
export function writeChangedJson(path: string, value: unknown, ignored: readonly string[]): void {
  const essence = (json: unknown): string =>
    JSON.stringify(json, (key, item: unknown) => (ignored.includes(key) ? undefined : item));
  try {
    if (essence(JSON.parse(platform.files!.readFileSync(path, "utf8"))) === essence(value)) return;
  } catch {
    // It is missing or spoilt.
  }
  writeJson(path, value);
}
