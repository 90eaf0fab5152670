import { onDemand } from "../platform/on-demand";
import { getOrCreate } from "../support/maps";
import { IN_TESTS, ON_PAGES } from "../run/equality";
import { isCalledBy } from "../run/on-stack";
import type { Runner } from "../run/runner";
import type { FileBaseline } from "../baseline/file-baseline";
import type { Policy, Surroundings } from "./policy";

export type MakePolicy = (surroundings: Surroundings) => Policy;

/** A policy, with the baseline that it names for one test file. */
export interface InForce {
  readonly policy: Policy;
  readonly baseline: FileBaseline | undefined;
}

/** For the other files of a process in which one file has started the watch for itself. */
const unwatched: MakePolicy = () => ({ failOn: [], print: "always", decide: () => undefined });

const baselineCode = (): typeof import("../baseline/file-baseline") => onDemand("baseline");

export function surroundingsOf(runner: Runner | undefined): Surroundings {
  return {
    testPath: runner?.run.path ?? "",
    project: () => runner?.project() ?? { name: undefined, rootDir: "" },
    dialect: runner?.pageConsole ? ON_PAGES : IN_TESTS,
    fromPage: runner?.pageConsole !== undefined,
  };
}

/** What is in force in each of a run's test files. Most runs have one file. */
export class Policies {
  private readonly byPath = new Map<string, InForce>();
  private common: MakePolicy | undefined;

  constructor(private readonly runner: Runner) {}

  /** In the test file whose code is running. */
  get current(): InForce {
    return getOrCreate(this.byPath, this.runner.run.path, () =>
      this.make(this.common ?? unwatched),
    );
  }

  /**
   * Sets the current file's policy. Before any file is loading, it is every file's. So is one from a
   * module that the file loads, if there is no other: that module will not run for the next file.
   */
  set(makePolicy: MakePolicy): void {
    const { path, root } = this.runner.run;
    const before = this.byPath.get(path);
    const { options, failOn } =
      before?.policy ?? (this.common ?? unwatched)(surroundingsOf(this.runner));
    const make: MakePolicy = (surroundings) =>
      makePolicy({ ...surroundings, earlier: options ?? { failOn } });
    this.byPath.set(path, this.make(make, before?.baseline));
    if (before) this.tellReporter(before);
    if (path === root.path || !(this.common ?? isCalledBy([path]))) this.common = make;
  }

  /** Hands on what each policy has counted. Returns the steps, since each may throw. */
  closingSteps(): (() => void)[] {
    const all = [...this.byPath.values()];
    // A process that goes on to another run counts afresh.
    this.byPath.clear();
    return all.map((inForce) => () => {
      this.tellReporter(inForce);
      inForce.baseline?.finish();
    });
  }

  private make(makePolicy: MakePolicy, earlier?: FileBaseline): InForce {
    const { runner } = this;
    const policy = makePolicy(surroundingsOf(runner));
    const { baseline: settings } = policy;
    // The same baseline, given again, keeps what has been counted.
    const same = JSON.stringify(settings) === JSON.stringify(earlier?.settings);
    return {
      policy,
      baseline: same
        ? earlier
        : settings && new (baselineCode().FileBaseline)(settings, runner, runner.run.path),
    };
  }

  private tellReporter({ policy }: InForce): void {
    const findings = this.runner.output.collector?.collection;
    if (!findings) return;
    for (const [rule, used] of policy.ruleUse?.() ?? []) findings.rules[rule] ||= used;
    findings.levels = [...(findings.levels ?? []), ...policy.failOn, ...(policy.capture ?? [])];
  }
}
