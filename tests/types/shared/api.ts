import mockConsole, { MockConsole, matchers } from "mock-console-kit";
import type { ConsoleCall, MockObj, Pattern, RestoreConsole, Rule } from "mock-console-kit";
import type { Check, Counts, Levels } from "mock-console-kit";
import failOnConsole, { type InitOptions } from "mock-console-kit/fail-on-console";
import type { FilterReporterOptions } from "mock-console-kit/filter-reporter";
import type { ReporterOptions } from "mock-console-kit/reporter";
import { createMemoryConsole, routeConsole } from "mock-console-kit/route";
import { watchConsole as onMocha } from "mock-console-kit/mocha";
import { watchConsole as onNodeTest } from "mock-console-kit/node-test";
import onVitest from "mock-console-kit/vitest-fail-on-console";
import { expect, watchConsole } from "./runner.js";

export const plain: RestoreConsole = () => undefined;
export const restore: RestoreConsole = mockConsole("log" as keyof Console);
export const own: MockObj = { log: (text) => text };
export const pattern: Pattern = (message, level, origin) =>
  level === "warn" && origin.includes(message);

mockConsole(own);
mockConsole(["warn", "stdout"], [/a/, "b", pattern, expect.stringContaining("c")], {
  verify: true,
});
{
  using mock: MockConsole = new MockConsole("all", [{ level: ["warn"], from: "lib" }]);
  const first: ConsoleCall | undefined = mock.calls[0];
  void mock.waitFor("x", { timeout: first?.location?.line });
  expect(mock).toHaveLoggedAsExpected("handled", mock.counts.handled);
}
export const sum: number = mockConsole().during(() => 1);
export const later: Promise<string> = new MockConsole().during(() => Promise.resolve("a"));
// @ts-expect-error -- an Error is not a pattern
mockConsole("error", [new Error("a")]);
// @ts-expect-error -- nor is it for a matcher
expect(console).toHaveErroredMatching(new TypeError("a"));
// @ts-expect-error -- a misspelt level
mockConsole("warning");
// @ts-expect-error -- a misspelt level in a list
new MockConsole(["error", "eror"]);
// @ts-expect-error -- a misspelt level among implementations
mockConsole({ lgo: () => undefined });
// @ts-expect-error -- a misspelt check
mockConsole().expected("handle");
// @ts-expect-error -- a misspelt option
mockConsole("log", [], { verfy: true });

expect.extend(matchers);
expect(console).toHaveLoggedMatching("a", { times: 1 });
expect(console).not.toHaveWarnedMatching(/a/);
expect(console.error).toHaveErroredMatching((message) => message.length);
expect(console).toHaveLoggedInOrder(["a", { level: "log" }]);
expect(createMemoryConsole()).toHaveLoggedExactly([]);
expect(console).toHaveLoggedNothing();
// @ts-expect-error -- a misspelt matcher
expect(console).toHaveLogedMatching("a");
// @ts-expect-error -- not a pattern
expect(console).toHaveLoggedMatching(5);
// @ts-expect-error -- a misspelt level in a pattern
expect(console).toHaveLoggedMatching({ level: "warning" });

const rules: Rule[] = [{ match: "a", group: (message, level) => level + message, files: [/x/] }];
watchConsole({ failOn: ["error"], print: "never", rules, skip: ({ testName }) => testName === "" });
watchConsole({
  failOn: ["processWarning"],
  capture: ["stdout"],
  ownerStack: () => null,
  baseline: { file: "b.json", failOnStale: true, volatile: [/id \w+/] },
  rules: [{ match: { args: ["a", expect.any(Number)] } }],
});
// @ts-expect-error -- not a level that can be captured
watchConsole({ capture: ["error"] });
onMocha({ failOn: [] });
onNodeTest({ failOn: [] });
onVitest({ afterEachDelay: 5, silenceMessage: (message, method) => message === method });
// @ts-expect-error -- not a print mode
watchConsole({ print: "sometimes" });

const legacy: InitOptions = {
  silenceMessage: (message, method, { groups }) => groups.includes(message + method),
};
failOnConsole(legacy);

export const report: ReporterOptions = { rules, baseline: { file: "b.json", levels: ["warn"] } };
export const filter: FilterReporterOptions = {
  exclude: ["a", ({ title }) => title],
  reporters: ["a", ["b", {}]],
};

using route = routeConsole({
  to: (call) => call.message,
  hooks: [(level, args) => void args.push(level), () => "mute"],
});
route();
export const memory: Console = createMemoryConsole();
// @ts-expect-error -- a misspelt option
routeConsole({ muted: true });

const levels: Levels = ["warn", "error"];
const check: Check = "handled";
export const counts: Counts = mockConsole(levels).counts;
mockConsole().expected(check, counts[check]);
