import { Call, occur } from "../call/call";
import { Origin } from "../call/origin";
import { callSites } from "../call/trace";
import { bypass, currentForwarding } from "../intercept/forwarding";
import { submit } from "../intercept/intercept";
import { addPatch, type Method, removePatch } from "../intercept/patch";
import { currentTest } from "../scope/scope";

export const CONSOLE_ITSELF = /^node:internal\/console\/|[\\/](jest-util|@jest[\\/]console)[\\/]/;

/**
 * winston and others write to `console._stdout`, which a runner points at a buffer, a worker's
 * channel or either real stream, depending on its mode. This gives the console a stand-in for it,
 * which sends such writes to the layers on the real stream, and lets the console's own go by.
 * Returns the function that undoes it.
 */
export function followConsoleStream(level: "stdout" | "stderr", real: object): () => void {
  const key = `_${level}`;
  const own = Reflect.get(console, key) as { write?: Method } | undefined;
  if (typeof own?.write !== "function" || !Object.isExtensible(console)) return () => undefined;

  const deliver: Method = (...args) => bypass(own, () => own.write!(...args));
  const write: Method = (...args) => {
    const caller = callSites(write, 1)[0]?.getFileName() ?? "";
    if (currentForwarding()?.printingOn || CONSOLE_ITSELF.test(caller)) return deliver(...args);
    const call = new Call(level, args, occur(new Origin(write), currentTest(), write));
    return submit(real, call, deliver);
  };
  const standIn = new Proxy(own, {
    get(_, name): unknown {
      const value: unknown = name === "write" ? write : Reflect.get(own, name);
      return typeof value === "function" && value !== write ? value.bind(own) : value;
    },
  });
  const patch = addPatch(console, key, standIn as Method);
  return () => removePatch(patch);
}
