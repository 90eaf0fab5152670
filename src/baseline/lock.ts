import { platform } from "../platform/platform";
import { attempt, remove } from "../platform/files";

const ATTEMPTS = 800;
const PAUSE = 50;
/** A lock is held for milliseconds. One this old is dead, whatever process now has its id. */
const DEAD_AFTER = 30_000;
/** What a run that was killed may have left, after the name of the file that it was changing. */
const LEFTOVER = /^(?:\.lock)?(?:\.takeover)?\.\d+\.tmp$|^\.lock\.takeover$/;

const isAlive = (pid: number): boolean => {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
};

/** By the file system's own clock, since `Date` may be a fake one from before we were loaded. */
function ageOf(path: string): number {
  const { statSync, writeFileSync } = platform.files!;
  const probe = `${path}.${process.pid}.tmp`;
  writeFileSync(probe, "");
  const age = attempt(() => statSync(probe).mtimeMs - statSync(path).mtimeMs, "ENOENT");
  remove(probe);
  return age ?? 0;
}

function isDead(path: string): boolean {
  if (ageOf(path) > DEAD_AFTER) return true;
  // A lock is empty for a moment while it is being taken.
  const pid = Number(attempt(() => platform.files!.readFileSync(path, "utf8"), "ENOENT"));
  return pid > 0 && !isAlive(pid);
}

function tryLock(path: string): boolean {
  const write = (): boolean => {
    platform.files!.writeFileSync(path, String(process.pid), { flag: "wx" });
    return true;
  };
  return attempt(write, "EEXIST") ?? false;
}

/** Under a lock of its own, or one of two waiting runs could remove the other's new lock. */
function removeIfDead(path: string): void {
  const guard = `${path}.takeover`;
  if (!isDead(path)) return;
  if (!tryLock(guard)) return isDead(guard) ? remove(guard) : undefined;
  if (isDead(path)) remove(path);
  remove(guard);
}

function removeLeftovers(file: string): void {
  const folder = platform.resolvePath(file, "..");
  const own = platform.relativePath(file, folder);
  for (const name of platform.files!.readdirSync(folder)) {
    if (name.startsWith(own) && LEFTOVER.test(name.slice(own.length)))
      remove(platform.resolvePath(folder, name));
  }
}

/** Shards and workers may finish at the same moment. The lock of a dead process is taken over. */
export function underLock<T>(file: string, action: () => T): T {
  const path = `${file}.lock`;
  for (let tries = 0; !tryLock(path); tries++) {
    if (tries === ATTEMPTS)
      throw new Error(`another run holds ${path}. If none is running, delete it`);
    removeIfDead(path);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE);
  }
  try {
    removeLeftovers(file);
    return action();
  } finally {
    remove(path);
  }
}
