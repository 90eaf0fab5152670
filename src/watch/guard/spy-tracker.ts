import { wasHeard } from "../../core/intercept/hearing";
import { patchOf } from "../../core/intercept/patch";
import { callsOf, isSpy } from "../../core/intercept/spy";

type Calls = NonNullable<ReturnType<typeof callsOf>>;

/** Follows a spy on top of a console method: the calls that it takes, and its implementation. */
export class SpyTracker {
  private calls: Calls;
  private read = 0;
  private implementation: unknown;

  constructor(
    readonly spy: object,
    /** For a spy that was there before: its earlier calls are accounted for. */
    known: boolean,
  ) {
    this.calls = callsOf(spy)!;
    if (known) this.read = this.calls.length;
    if (isSpy(spy)) this.implementation = spy.getMockImplementation();
  }

  /** The arguments of its calls, since this was last asked, that never came to us. */
  takeLostCalls(): Calls {
    const calls = callsOf(this.spy)!;
    if (calls !== this.calls || calls.length < this.read) this.read = 0;
    const fresh = calls.slice(this.read);
    this.calls = calls;
    this.read = calls.length;
    // A mock's own spy sees only what the mock has recorded.
    return patchOf(this.spy) ? [] : fresh.filter((args) => !wasHeard(args));
  }

  /** Where the spy has a new implementation, returns the function that puts the old one back. */
  takeChange(resetSilences: boolean): (() => void) | undefined {
    const { spy, implementation: before } = this;
    if (!isSpy(spy)) return undefined;
    const now = spy.getMockImplementation();
    if (now === before) return undefined;
    const undo = (): void => {
      spy.mockImplementation(before);
      this.implementation = before;
    };
    // A reset also replaces the list of calls. It is no mute: the user never asked for one.
    const silenced = now === undefined && resetSilences && !patchOf(spy);
    if (silenced && spy.mock.calls !== this.calls) return void undo();
    this.implementation = now;
    return now !== undefined || silenced ? undo : undefined;
  }
}
