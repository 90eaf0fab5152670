import { platform } from "../../platform/platform";

const ATTEMPTS = 800;
const PAUSE = 50;
/** A lock is held for milliseconds. One this old is dead, whatever process now has its id. */
const DEAD_AFTER = 30_000;
/** The same for a lock that names no process, as earlier releases left. */
const NAMELESS_DEAD_AFTER = 2000;

// Taken now, before a test can install fake timers.
const { now } = Date;

function attempt<T>(action: () => T, ...expected: string[]): T | undefined {
  try {
    return action();
  } catch (error) {
    if (!expected.includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
    return undefined;
  }
}

const isAlive = (pid: number): boolean => {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
};

function isDead(path: string): boolean {
  const { readFileSync, statSync } = platform.files!;
  const age = now() - (attempt(() => statSync(path).mtimeMs, "ENOENT") ?? now());
  const pid = Number(attempt(() => readFileSync(path, "utf8"), "ENOENT", "EISDIR"));
  return pid > 0 ? !isAlive(pid) || age > DEAD_AFTER : age > NAMELESS_DEAD_AFTER;
}

function tryLock(path: string): boolean {
  const write = (): boolean => {
    platform.files!.writeFileSync(path, String(process.pid), { flag: "wx" });
    return true;
  };
  return attempt(write, "EEXIST", "EISDIR") ?? false;
}

const unlock = (path: string): void =>
  platform.files!.rmSync(path, { recursive: true, force: true });

/** Under a lock of its own, or one of two waiting runs could remove the other's new lock. */
function removeIfDead(path: string): void {
  const guard = `${path}.takeover`;
  if (!isDead(path)) return;
  if (!tryLock(guard)) return isDead(guard) ? unlock(guard) : undefined;
  if (isDead(path)) unlock(path);
  unlock(guard);
}

/** Shards and workers may finish at the same moment. The lock of a dead process is taken over. */
export function underLock(path: string, action: () => void): void {
  for (let tries = 0; !tryLock(path); tries++) {
    if (tries === ATTEMPTS)
      throw new Error(`another run holds ${path}. If none is running, delete it`);
    removeIfDead(path);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE);
  }
  try {
    action();
  } finally {
    unlock(path);
  }
}
