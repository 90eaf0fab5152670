import { isObject } from "../../support/kinds";
import type { Entry } from "./contents";
import type { Item } from "./neighbours";

/** A boolean, null and undefined are never a secret. */
export function searchableText(value: unknown): string {
  if (typeof value === "symbol") return value.description ?? "";
  return /^(string|number|bigint)$/.test(typeof value) ? `${value as string}` : "";
}

/** Whether the key is the caller's data, as an array's index and a hook's name are not. */
export const hasOwnKey = ({ kind, key }: Entry): boolean =>
  kind === "item" || (kind !== "hook" && typeof key !== "number");

export function bracketsOf(value: object): [open: string, close: string] {
  try {
    return Array.isArray(value) ? ["[", "]"] : ["{", "}"];
  } catch {
    // A revoked Proxy.
    return ["{", "}"];
  }
}

/** An entry as it is written in its object, after `gap`. An object in it is written as `{ … }`. */
export function itemsOf(entry: Entry, gap: string, matched: boolean): (Item & { entry?: Entry })[] {
  const { kind, key, value } = entry;
  if (kind === "hook" || kind === "view") return [];
  const label = typeof key === "string" ? [{ gap, text: key, quoted: true, isKey: true }] : [];
  if (label.length) gap = kind === "item" ? ">" : ":";
  const quoted = typeof value === "string";
  if (!isObject(value)) return [...label, { gap, text: String(value), quoted, matched, entry }];
  const [open, close] = bracketsOf(value);
  return [
    ...label,
    { gap: gap + open, text: "…", quoted, entry },
    { gap: close, text: "", quoted },
  ];
}
