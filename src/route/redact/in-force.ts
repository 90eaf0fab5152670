import { redactions } from "../../core/call/call";
import { shared } from "../../support/shared";
import { Redactor } from "./redactor";
import type { Patterns } from "./search";

/** By target, the patterns of each of its routes, from the oldest on. */
const routes = shared("patterns to redact", () => new WeakMap<object, Patterns[]>());

const listOf = (target: object): Patterns[] => routes().get(target) ?? [];
const redactorFor = (patterns: Patterns): Redactor | undefined =>
  patterns.length ? new Redactor(patterns) : undefined;

function allOf(target: object | null): RegExp[] {
  // A logger's child inherits from it.
  return target
    ? [...listOf(target).flat(), ...allOf(Object.getPrototypeOf(target) as object)]
    : [];
}

/** For whatever leaves the routes on an object: the patterns of them all. */
export const redactorOf = (target: object): Redactor | undefined =>
  redactorFor([...new Set([...allOf(target), ...(target === console ? allOf(globalThis) : [])])]);

/**
 * For what a route passes on: its own patterns, and the newer routes', since its prefix or hooks may
 * add a secret. An older route's hooks still get what that route will redact.
 */
export function onwardRedactorOf(target: object, own: Patterns): Redactor | undefined {
  const list = listOf(target);
  return redactorFor(list.slice(Math.max(0, list.indexOf(own))).flat());
}

/** Puts a route's patterns in force. Returns the function that takes them out. */
export function enforce(target: object, own: Patterns): () => void {
  const keys = target === console ? [globalThis, target] : [target];
  const update = (change: (list: Patterns[]) => Patterns[]): void => {
    for (const key of keys) {
      routes().set(key, change(listOf(key)));
      const all = redactorOf(key);
      if (all) (redactions().of ??= new WeakMap()).set(key, all);
      else redactions().of?.delete(key);
    }
  };
  update((list) => [...list, own]);
  return () => update((list) => list.filter((one) => one !== own));
}
