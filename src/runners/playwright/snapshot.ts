// These functions run in the page, so they may use nothing from outside their own bodies.

/** A page's value as JSON. */
export type Snapshot = string | number | boolean | null | { text: string } | ObjectSnapshot;

export interface ObjectSnapshot {
  /** Its class, or null if it has no prototype. */
  name: string | null;
  properties: [key: string, value: Snapshot][];
  /** How many steps up the same object is, if it contains itself. */
  cycle?: number;
  error?: { name: string; message: string; stack: string; cause?: Snapshot; errors?: Snapshot };
  collection?: { kind: "Array" | "Set" | "Map"; size: number; items: Snapshot[][] };
}

/** Reads a value as deep as a shape does. It calls none of the page's getters. */
export function snapshotForMockConsole(root: unknown): Snapshot {
  const [PRINTED_DEPTH, MAX_DEPTH, MAX_ITEMS, MAX_STRING] = [3, 8, 100, 10_000];
  /** What tells one of the browser's own objects, such as an Event or a Response, from another. */
  const TELLING = ["type", "status", "url", "href", "code", "message"];
  /** In values. What is too deep to print has its own, so that it crowds out nothing that prints. */
  const budgets = { printed: 5000, unprinted: 1000 };
  const partAt = ({ length }: unknown[]): keyof typeof budgets =>
    length > PRINTED_DEPTH ? "unprinted" : "printed";

  function textOf(value: Record<string, unknown>, kind: string): string | undefined {
    if (kind === "Window") return kind;
    if (kind === "RegExp") return RegExp.prototype.toString.call(value);
    if (kind === "Date") return Date.prototype.toJSON.call(value) ?? "Invalid Date";
    const { Node } = globalThis as { Node?: new () => { outerHTML?: string; nodeName: string } };
    if (!Node || !(value instanceof Node || /Element$/.test(kind))) return undefined;
    return /^<(?:[^">]|"[^"]*")*>/.exec(String(value.outerHTML))?.[0] ?? String(value.nodeName);
  }

  function readObject(value: Record<string, unknown>, above: unknown[]): Snapshot {
    const kind = Object.prototype.toString.call(value).slice(8, -1);
    const text = textOf(value, kind);
    if (text) return { text };
    const prototype = Object.getPrototypeOf(value) as object | null;
    const name = prototype && String(prototype.constructor?.name || "Object");
    const result: ObjectSnapshot = { name, properties: [] };
    if (above.includes(value)) return { ...result, cycle: above.length - above.indexOf(value) };
    if (above.length > MAX_DEPTH || budgets[partAt(above)] < 0)
      return { text: `[${name ?? "Object"}]` };
    const inner = (item: unknown): Snapshot => read(item, [...above, value]);

    const isList = Array.isArray(value) || (ArrayBuffer.isView(value) && kind !== "DataView");
    if (isList || kind === "Set" || kind === "Map") {
      const items: Snapshot[][] = [];
      for (const item of value as unknown as Iterable<unknown[]>) {
        if (items.push(kind === "Map" ? item.map(inner) : [inner(item)]) === MAX_ITEMS) break;
      }
      const size = Number(isList ? value.length : value.size);
      result.collection = { kind: isList ? "Array" : (kind as "Set" | "Map"), size, items };
      return result;
    }
    if (kind === "Error" || value instanceof Error) {
      const { name, message, stack } = value;
      result.error = { name: String(name), message: String(message), stack: String(stack) };
      for (const key of ["cause", "errors"] as const) {
        if (Object.getOwnPropertyDescriptor(value, key)?.enumerable === false) {
          result.error[key] = inner(value[key]);
        }
      }
    } else if (kind !== "Object" && kind in globalThis) {
      for (const key of TELLING) if (value[key]) result.properties.push([key, inner(value[key])]);
    }
    const keys = Object.keys(value);
    for (const key of keys.slice(0, MAX_ITEMS)) {
      const own = Object.getOwnPropertyDescriptor(value, key)!;
      const accessor = [own.get && "Getter", own.set && "Setter"].filter(Boolean).join("/");
      result.properties.push([key, accessor ? { text: `[${accessor}]` } : inner(own.value)]);
    }
    if (keys.length > MAX_ITEMS)
      result.properties.push(["…", { text: `${keys.length - MAX_ITEMS} more` }]);
    return result;
  }

  function read(value: unknown, above: unknown[]): Snapshot {
    budgets[partAt(above)]--;
    try {
      switch (typeof value) {
        case "object":
          return value && readObject(value as Record<string, unknown>, above);
        case "function":
          return { text: value.name ? `[Function: ${value.name}]` : "[Function (anonymous)]" };
        case "string":
          return above.length && value.length > MAX_STRING
            ? `${value.slice(0, MAX_STRING)}…`
            : value;
        case "bigint":
          return { text: `${value}n` };
        default:
          if (Object.is(value, -0)) return { text: "-0" };
          return typeof value === "boolean" || Number.isFinite(value)
            ? (value as boolean | number)
            : { text: String(value) };
      }
    } catch {
      // A revoked Proxy, or another origin's window.
      return { text: "[unreadable]" };
    }
  }

  return read(root, []);
}

/**
 * Chromium asks these formatters about each object during the console call or the throw itself, for
 * a DevTools session that has enabled them. So the value is read before the page can change it or
 * navigate away, and the page's console stays as it is.
 */
function addFormatter(snapshot: typeof snapshotForMockConsole): void {
  const { stringify } = JSON;
  let reading = false;
  const header = (value: unknown): unknown[] | null => {
    // A Proxy may log when it is read.
    if (reading) return null;
    reading = true;
    try {
      return ["span", { class: "mock-console-kit" }, stringify(snapshot(value))];
    } catch {
      return null;
    } finally {
      reading = false;
    }
  };
  const { devtoolsFormatters = [] } = globalThis as { devtoolsFormatters?: unknown[] };
  Object.defineProperty(globalThis, "devtoolsFormatters", {
    value: [{ header, hasBody: () => false }, ...devtoolsFormatters],
    writable: true,
    configurable: true,
  });
}

export const FORMATTER_SCRIPT = `(${String(addFormatter)})(${String(snapshotForMockConsole)})`;

/** The snapshot in what the formatter returned. Undefined where another formatter has answered. */
export function snapshotIn(header: string | undefined): Snapshot | undefined {
  const [, attributes, json] = JSON.parse(header ?? "[]") as [
    string?,
    { class?: string }?,
    string?,
  ];
  return attributes?.class === "mock-console-kit" ? (JSON.parse(json!) as Snapshot) : undefined;
}
