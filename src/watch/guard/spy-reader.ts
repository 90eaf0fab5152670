import { wasHeard } from "../../core/intercept/pass-through";
import { patchOf } from "../../core/intercept/patch";
import { callsOf, isSpy } from "../../core/intercept/spy";

type Calls = NonNullable<ReturnType<typeof callsOf>>;

/** Reads the calls that a spy on top of a console method has taken. */
export class SpyReader {
  /** The spy's implementation when we last looked. */
  implementation: unknown;
  private calls: Calls;
  private read: number;

  constructor(
    readonly spy: object,
    { skipsEarlier }: { skipsEarlier: boolean },
  ) {
    this.calls = callsOf(spy)!;
    this.read = skipsEarlier ? this.calls.length : 0;
    if (isSpy(spy)) this.implementation = spy.getMockImplementation();
  }

  /** A reset or a clear gives a spy a new list of calls. */
  get wasCleared(): boolean {
    return callsOf(this.spy) !== this.calls;
  }

  /** The arguments of its calls, since this was last asked, that never came to us. */
  takeUnseenCalls(): Calls {
    const calls = callsOf(this.spy)!;
    const fresh = calls.slice(this.wasCleared || calls.length < this.read ? 0 : this.read);
    this.calls = calls;
    this.read = calls.length;
    // A mock's own spy sees only what the mock has recorded.
    return patchOf(this.spy) ? [] : fresh.filter((args) => !wasHeard(args));
  }
}
