import { isRecord, kindOf } from "./kinds";

/** Names a value in an error message, briefly and without running any of its code. */
export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 80));
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  const kind = kindOf(value);
  return `${/^[AEIO]/.test(kind) ? "an" : "a"} ${kind}`;
}

export function refuse(where: string, problem: string): never {
  throw new TypeError(`${where}: ${problem}`);
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + (a[i] === b[j] ? 0 : 1)));
    }
    row = next;
  }
  return row[b.length]!;
}

function nearest(value: unknown, choices: readonly string[]): string | undefined {
  const typed = typeof value === "string" ? value.slice(0, 40).toLowerCase() : "";
  return choices
    .map((choice) => ({ choice, distance: editDistance(typed, choice.toLowerCase()) }))
    .filter(({ distance }) => distance <= typed.length / 2)
    .sort((a, b) => a.distance - b.distance)[0]?.choice;
}

export function oneOf<T extends string>(
  where: string,
  value: unknown,
  choices: readonly T[],
  noun: string,
): T {
  if (choices.includes(value as T)) return value as T;
  const guess = nearest(value, choices);
  const fix = guess ? `Did you mean "${guess}"?` : `Use one of: ${choices.join(", ")}.`;
  return refuse(where, `${show(value)} is not ${noun}. ${fix}`);
}

/** What an option accepts: the words for an error, and the test. */
export type Expectation = readonly [wanted: string, accepts: (value: unknown) => boolean];

export const BOOLEAN: Expectation = ["true or false", (value) => typeof value === "boolean"];
export const FUNCTION: Expectation = ["a function", (value) => typeof value === "function"];
export const TEXT: Expectation = [
  "a non-empty string",
  (value) => typeof value === "string" && value !== "",
];
export const COUNT: Expectation = [
  "a whole number, 0 or more",
  (value) => Number.isInteger(value) && (value as number) >= 0,
];
export const MILLISECONDS: Expectation = [
  "a number of milliseconds, 0 or more",
  (value) => typeof value === "number" && value >= 0,
];
/** For an option that has a parser of its own. */
export const PARSED: Expectation = ["", () => true];

export function either(...expectations: Expectation[]): Expectation {
  return [
    expectations.map(([wanted]) => wanted).join(", or "),
    (value) => expectations.some(([, accepts]) => accepts(value)),
  ];
}

export function checkValue(
  where: string,
  name: string,
  value: unknown,
  [wanted, accepts]: Expectation,
): void {
  if (value !== undefined && !accepts(value)) {
    refuse(where, `${name} must be ${wanted}, but is ${show(value)}.`);
  }
}

/** Refuses anything but an object whose keys are all known and whose values all fit. */
export function checkOptions<T extends object>(
  where: string,
  options: T,
  known: Record<keyof T, Expectation>,
  noun = "an option",
): void {
  const keys = Object.keys(known);
  if (!isRecord(options)) {
    refuse(where, `expected an object with any of ${keys.join(", ")}, but got ${show(options)}.`);
  }
  for (const [key, value] of Object.entries(options)) {
    checkValue(where, key, value, known[oneOf(where, key, keys, noun) as keyof T]);
  }
}
