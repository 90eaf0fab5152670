import { type Call, inOrder, isExcused } from "../core/call/call";
import { CallLog, SIZE_LIMIT } from "../core/call/call-log";
import { Fault } from "../core/scope/fault";
import type { FileBaseline } from "../baseline/file-baseline";
import type { Timing } from "./timing";
import type { Decision, Policy } from "./policy";

const unprinted = (calls: readonly Call[]): Call[] =>
  inOrder(calls.filter(({ occurrence }) => !occurrence.printedLive));

/** The calls of one attempt at a test, or those of a file that belong to no test. */
export class Account {
  // Each kind has its own limit, so that a flood of one cannot crowd out another.
  readonly unexpected = new CallLog(SIZE_LIMIT);
  readonly held = new CallLog(SIZE_LIMIT);
  /** The calls that neither fail nor print. Matchers may still ask about them. */
  readonly others = new CallLog(SIZE_LIMIT);
  readonly logs = [this.unexpected, this.held, this.others] as const;
  readonly fault = new Fault();
  /** When each unexpected call was made. */
  readonly timings = new Map<Call, Timing>();
  /** The policy that last said whether to skip this account, and what it said. */
  skipping: [Policy, boolean] | undefined;
  /** Set where the run has gone red in a way that the runner may not put down to this scope. */
  mustPrint = false;
  /** Set once its test seems to hang, so that nothing more is held back. */
  hangs = false;
  /** The unexpected calls that a baseline may excuse, if no matcher does. */
  readonly allowable = new Map<Call, FileBaseline>();
  private readonly heldIfExcused = new Set<Call>();

  add(
    call: Call,
    { fail, print, baseline }: Decision & { baseline?: FileBaseline },
    timingOf: () => Timing,
  ): void {
    const holds = print === "on-failure";
    if (!fail || isExcused(call)) return void (holds ? this.held : this.others).add(call);
    if (!this.unexpected.add(call)) return;
    if (baseline) this.allowable.set(call, baseline);
    if (holds) this.heldIfExcused.add(call);
    this.timings.set(call, timingOf());
  }

  /** The unexpected calls that no matcher has excused. */
  get guilty(): Call[] {
    return this.unexpected.calls.filter((call) => !isExcused(call));
  }

  /** What to print on a failure. The guilty calls are in the failure itself. */
  get printable(): Call[] {
    return unprinted([...this.held.calls, ...[...this.heldIfExcused].filter(isExcused)]);
  }

  /** What to print where no failure will come to show the guilty calls. */
  get all(): Call[] {
    return unprinted([...this.printable, ...this.guilty]);
  }

  /** Forgets the calls after this `order` that no test made. Returns the guilty among them. */
  dropSince(order: number): Call[] {
    const dropped = ({ occurrence }: Call): boolean => occurrence.order > order && !occurrence.test;
    const guilty = this.guilty.filter(dropped);
    for (const log of this.logs) log.calls = log.calls.filter((call) => !dropped(call));
    return guilty;
  }

  /** Dropping the account is not enough: its stacks would stay until V8's next full collection. */
  close(): void {
    for (const log of this.logs) log.clear();
  }
}
