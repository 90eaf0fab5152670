import type { GlobalConfig, ReporterEntry } from "./jest-types";

interface Placement {
  /** Whether the default reporter is listed, and if so whether it has already had its turn. */
  readonly default: "missing" | "earlier" | "later";
  /** Whether any reporter gets each result before this one. */
  readonly hasEarlier: boolean;
  readonly hasSummary: boolean;
}

/** A reporter's name, with the names of any that it wraps. */
function namesIn(entry: ReporterEntry | string): string[] {
  if (typeof entry === "string") return [entry];
  const wrapped = entry[1]?.reporters;
  return [
    entry[0],
    ...(Array.isArray(wrapped) ? (wrapped as ReporterEntry[]).flatMap(namesIn) : []),
  ];
}

/** Where the reporter that was given these options stands among the others. */
export function placementOf({ reporters = [] }: GlobalConfig, options: object): Placement {
  const names = reporters.map(namesIn);
  const own = reporters.findIndex(([, given]) => given === options);
  const other = names.findIndex((list) => list.includes("default") || list.includes("agent"));
  return {
    default: other < 0 ? "missing" : other < own ? "earlier" : "later",
    hasEarlier: own > 0,
    hasSummary: names.flat().some((name) => /^summary$|summary_?reporter(\.js)?$/i.test(name)),
  };
}
