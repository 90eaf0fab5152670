import type { GlobalConfig, ReporterEntry } from "./jest-types";

interface Placement {
  /** Whether the default reporter is listed, and if so whether it has already had its turn. */
  readonly default: "missing" | "earlier" | "later";
  /** Whether any reporter gets each result before this one. */
  readonly hasEarlier: boolean;
  readonly hasSummary: boolean;
  /** The reporter for the terminal: the one that is listed, or that Jest would have chosen. */
  readonly terminal: "default" | "agent";
}

/** What Jest takes for the signs of a coding agent. It does not export its own test. */
const AGENT_VARIABLE =
  /^(?:(?:AI|AUGMENT|CURSOR)_AGENT|CLAUDE_?CODE|CODEX_(?:SANDBOX|THREAD_ID)|GEMINI_CLI|GOOSE_PROVIDER|OPENCODE|REPL_ID)$/;

const runsInAgent = (): boolean =>
  Object.entries(process.env).some(([name, value]) => value && AGENT_VARIABLE.test(name));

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
    terminal: (other < 0 ? runsInAgent() : !names.flat().includes("default")) ? "agent" : "default",
    hasEarlier: own > 0,
    hasSummary: names.flat().some((name) => /^summary$|summary_?reporter(\.js)?$/i.test(name)),
  };
}
