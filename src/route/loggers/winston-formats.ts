import { callSites } from "../../core/call/trace";
import { type Method, wrapMethod } from "../../core/intercept/patch";
import { getOrCreate } from "../../support/maps";
import { attempt } from "../redact/contents";

export const LEVEL = Symbol.for("level");
export const LINE = Symbol.for("message");

export interface Format {
  transform: Method;
  options?: unknown;
}

/** The packages that winston's own formats are made of, and the engine. */
const STOCK_FILE = /[\\/](?:logform|safe-stable-stringify)[\\/]|^node:|^$/;

/**
 * `combine` keeps its parts out of sight. So the format is given a blank line, which throws as soon
 * as any code but winston's touches it. A format that has been bundled is taken for the user's.
 */
function tryOut(format: Format): boolean {
  const caller = String(callSites(tryOut as Method, 1)[0]);
  let isStock = true;
  const trap = (name: keyof typeof Reflect): Method =>
    function touch(...args) {
      const sites = callSites(touch);
      const other = sites.findIndex((site) => !STOCK_FILE.test(site.getFileName() ?? ""));
      isStock &&= String(sites[other + 1]) === caller;
      if (!isStock) throw new Error("This line only asks whose format it is.");
      return (Reflect[name] as Method)(...args);
    };
  const blank = { level: "info", message: "", probe: 1n, [LEVEL]: "info", [LINE]: "" };
  const names = ["get", "has", "ownKeys", "getOwnPropertyDescriptor"] as const;
  const traps = Object.fromEntries(names.map((name) => [name, trap(name)]));
  // `json` has a replacer for bigints, unless the user has given it another.
  let hasStockReplacer = false;
  const noteCaller = (toString: Method): Method =>
    function write(...args) {
      hasStockReplacer = STOCK_FILE.test(callSites(write, 1)[0]?.getFileName() ?? "");
      return toString.apply(this, args);
    };
  const undo = wrapMethod(BigInt.prototype, "toString", noteCaller);
  try {
    format.transform(new Proxy(blank, traps), format.options);
  } finally {
    undo();
  }
  const isJson = /^\{\s*["}]/.test(blank[LINE]);
  return isStock && (hasStockReplacer || !isJson);
}

const known = new WeakMap<Format, boolean>();

/** Whether a format runs no code of the user's, and so masks and encodes nothing. */
export const isStock = (format: Format | undefined): boolean =>
  !format || getOrCreate(known, format, () => attempt(() => tryOut(format), false));
