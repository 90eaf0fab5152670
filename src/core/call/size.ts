import { platform } from "../../platform/platform";

/** Of one call's values, only the first are looked at, so a page's whole DOM costs little. */
const MAX_VALUES = 300;
const PER_VALUE = 16;

/** About how many bytes these values keep alive. It runs none of their getters. */
export function sizeOf(values: readonly unknown[]): number {
  const queue = [...values];
  const seen = new Set<unknown>();
  let size = 0;
  for (let index = 0; index < Math.min(queue.length, MAX_VALUES); index++) {
    const value = queue[index];
    size += PER_VALUE;
    if (typeof value === "string") size += value.length;
    if (typeof value !== "object" || !value || seen.has(value) || platform.isProxy?.(value))
      continue;
    seen.add(value);
    if (ArrayBuffer.isView(value)) size += value.byteLength;
    else if (Array.isArray(value)) size += value.length * PER_VALUE;
    if (ArrayBuffer.isView(value) || queue.length > MAX_VALUES) continue;
    const keys = Array.isArray(value) ? value.slice(0, 100).keys() : Object.keys(value);
    for (const key of keys) queue.push(Object.getOwnPropertyDescriptor(value, key)?.value);
  }
  return size + Math.max(0, queue.length - MAX_VALUES) * PER_VALUE;
}
