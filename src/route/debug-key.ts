import { BROWSER_BUILD } from "../core/build";
import { environmentVariable } from "../core/node";

export function isDebugging(key: string): boolean {
  if (environmentVariable(key) === "true") return true;
  try {
    // Node has a getter of its own, which warns when it is read. A sandboxed frame's throws.
    if (
      !BROWSER_BUILD &&
      !("window" in globalThis) &&
      Object.getOwnPropertyDescriptor(globalThis, "localStorage")?.get
    )
      return false;
    const { localStorage } = globalThis as { localStorage?: { getItem(key: string): unknown } };
    return localStorage?.getItem(key) === "true";
  } catch {
    return false;
  }
}
