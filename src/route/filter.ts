import type { Call } from "../core/call/call";
import { toList } from "../support/kinds";
import { compilePattern, type Matcher } from "../core/pattern/pattern";
import { type RouteOptions, WHERE } from "./options";

export function namespaceOf(
  { args }: Call,
  namespaces: readonly string[] = [],
): string | undefined {
  const [first] = args;
  return typeof first === "string" ? namespaces.find((name) => first.startsWith(name)) : undefined;
}

function compile(name: "mute" | "only", patterns: unknown = []): Matcher[] {
  const dialect = { wide: name === "only" };
  return toList(patterns).map((pattern) => compilePattern(`${WHERE}: ${name}`, pattern, dialect));
}

/** Returns the test of whether a call is dropped. An empty list filters nothing. */
export function filterOf(options: RouteOptions): (call: Call) => boolean {
  const { includeNamespaces, excludeNamespaces, mute } = options;
  const muted = typeof mute === "boolean" ? [] : compile("mute", mute);
  const only = compile("only", options.only);
  return (call) => {
    if (mute === true || namespaceOf(call, excludeNamespaces)) return true;
    const needsNamespace = includeNamespaces?.length && typeof call.args[0] === "string";
    if (needsNamespace && !namespaceOf(call, includeNamespaces)) return true;
    const matches = (matcher: Matcher): boolean => matcher.matches(call.unredacted);
    return muted.some(matches) || (only.length > 0 && !only.some(matches));
  };
}
