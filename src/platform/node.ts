import type { InspectOptions } from "node:util";
import { withSlashes } from "./paths";
import { browserPlatform } from "./browser";
import type { AsyncContext, Platform } from "./interface";

type Load = NodeJS.Process["getBuiltinModule"];

/** Reaches Node's modules with no import for a browser's bundler to trip on. */
function findLoader(): Load | undefined {
  const host = (globalThis as { process?: Partial<NodeJS.Process> }).process;
  if (host?.getBuiltinModule) return host.getBuiltinModule;
  // Node before 20.16.
  const commonJs = host?.versions?.node && typeof module === "object" ? module : undefined;
  return commonJs?.require?.bind(commonJs) as Load | undefined;
}

/** Node's modules live outside any sandbox, and so do the errors that they throw. */
function outerErrorClass(path: { resolve(part: never): unknown }): object {
  try {
    path.resolve(0 as never);
  } catch (error) {
    return Object.getPrototypeOf((error as TypeError).constructor) as object;
  }
  return Error;
}

function workingFolder(): string {
  try {
    return process.cwd();
  } catch {
    // It has been deleted.
    return "/";
  }
}

/** Undefined where Node's modules are out of reach. */
export function nodePlatform(): Platform | undefined {
  const load = findLoader();
  if (!load) return undefined;
  // All are loaded now, because Jest 30 refuses to load one once a concurrent test has ended.
  const { AsyncLocalStorage } = load("async_hooks");
  const { Console } = load("console");
  const { hasSubscribers } = load("diagnostics_channel");
  const fs = load("fs");
  const path = load("path");
  const { setTimeout, clearTimeout } = load("timers");
  const { format, inspect, TextDecoder, types } = load("util");

  // Tests change the working folder, or stub the function that tells it.
  const start = { folder: workingFolder() };
  let outerError: { prepareStackTrace?: unknown } | undefined;

  return {
    hasProcess: true,
    start,
    format,
    Console,
    TextDecoder,
    hasSubscribers,
    isProxy: types.isProxy,
    files: {
      chmodSync: fs.chmodSync,
      existsSync: fs.existsSync,
      mkdirSync: fs.mkdirSync,
      readdirSync: fs.readdirSync,
      readFileSync: fs.readFileSync,
      readlinkSync: fs.readlinkSync,
      realpathSync: fs.realpathSync,
      renameSync: fs.renameSync,
      statSync: fs.statSync,
      unlinkSync: fs.unlinkSync,
      writeFileSync: fs.writeFileSync,
    },
    resolvePath: (root, file) => path.resolve(root, file),
    environmentVariable: browserPlatform.environmentVariable,
    relativePath: (file, root = start.folder) => withSlashes(path.relative(root, file)),
    createAsyncContext: <T>(): AsyncContext<T> => new AsyncLocalStorage<T>(),

    inspectFully: (value) =>
      inspect(value, { depth: 6, breakLength: Infinity, maxStringLength: Infinity }),

    layOut(method, args) {
      if (method === "dir") {
        return inspect(args[0], { customInspect: false, ...(args[1] as InspectOptions) });
      }
      // The other two differ from one Node version to the next, so Node's own Console prints them.
      let text = "";
      const stdout = { write: (chunk: string) => (text += chunk) } as unknown as NodeJS.WriteStream;
      new Console({ stdout, ignoreErrors: false, colorMode: false })[method](...(args as [never]));
      return text.slice(0, -1);
    },

    outerStackFormatter() {
      outerError ??= outerErrorClass(path);
      return outerError.prepareStackTrace;
    },

    storedValue(key) {
      // Node's own `localStorage` is a getter that warns when it is read.
      const isNodes =
        !("window" in globalThis) &&
        Object.getOwnPropertyDescriptor(globalThis, "localStorage")?.get !== undefined;
      return isNodes ? undefined : browserPlatform.storedValue(key);
    },

    startTimer(action, milliseconds, { keepsAlive } = { keepsAlive: true }) {
      const timer = setTimeout(action, milliseconds);
      if (!keepsAlive) timer.unref();
      return () => clearTimeout(timer);
    },

    writeNow(text) {
      let rest = Buffer.from(text);
      while (rest.length) {
        try {
          rest = rest.subarray(fs.writeSync(2, rest));
        } catch (error) {
          if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return;
        }
      }
    },
  };
}
