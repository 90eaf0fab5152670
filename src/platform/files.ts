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

/** `rmSync` would go through a test's spy on `unlinkSync`. */
export function remove(path: string): void {
  attempt(() => platform.files!.unlinkSync(path), "ENOENT");
}

/** The file that a path leads to through symbolic links, whether or not it exists yet. */
export function targetOf(path: string): string {
  const { readlinkSync, realpathSync } = platform.files!;
  const real = attempt(() => realpathSync(path), "ENOENT");
  if (real) return real;
  const link = attempt(() => readlinkSync(path), "ENOENT");
  if (!link) return path;
  return targetOf(platform.resolvePath(realpathSync(platform.resolvePath(path, "..")), link));
}

/** A reader sees the old file or the new one, never half of either. Links and the mode stay. */
export function writeJson(path: string, value: unknown): void {
  const { chmodSync, renameSync, statSync, writeFileSync } = platform.files!;
  const target = targetOf(path);
  const draft = `${target}.${process.pid}.tmp`;
  const mode = attempt(() => statSync(target).mode, "ENOENT");
  makeFolderFor(target);
  try {
    writeFileSync(draft, `${JSON.stringify(value, null, 2)}\n`);
    if (mode !== undefined) chmodSync(draft, mode);
    renameSync(draft, target);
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
