import type { Call } from "../core/call/call";
import type { Scope } from "../core/scope/scope";

const MAX_CALLS = 1000;
const MAX_CHARACTERS = 1_000_000;

export interface Kept {
  readonly scope: Scope;
  readonly calls: readonly Call[];
  readonly characters: number;
}

/** The held lines of the latest scopes that passed, in case one of them turns the run red later. */
export class RecentLines {
  private readonly kept: Kept[] = [];
  private calls = 0;
  private characters = 0;

  keep(scope: Scope, held: readonly Call[]): void {
    const calls: Call[] = [];
    let characters = 0;
    for (const call of held.slice(-MAX_CALLS).reverse()) {
      if (characters + call.message.length > MAX_CHARACTERS) continue;
      characters += call.message.length;
      calls.push(call.withoutArgs());
    }
    if (!calls.length) return;
    this.kept.push({ scope, calls: calls.reverse(), characters });
    this.calls += calls.length;
    this.characters += characters;
    while (this.calls > MAX_CALLS || this.characters > MAX_CHARACTERS) this.forget(this.kept[0]!);
  }

  /** Hands over one scope's lines, or everyone's, and forgets them. */
  take(scope?: Scope): Kept[] {
    const taken = this.kept.filter((one) => !scope || one.scope === scope);
    for (const one of taken) this.forget(one);
    return taken;
  }

  private forget(one: Kept): void {
    this.kept.splice(this.kept.indexOf(one), 1);
    this.calls -= one.calls.length;
    this.characters -= one.characters;
  }
}
