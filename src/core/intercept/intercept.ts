// A call's way down:
// 1. The user calls the entry function of the topmost layer, which makes the record.
// 2. That layer's `handle` keeps the call, or gives it to `beneath.pass`.
// 3. The next layer's entry finds the record by `currentForwarding`, and so on down to the real method.
// 4. Back in the first entry, the lines that the console deferred are written.

import { platform } from "../../platform/platform";
import { type Call, occur } from "../call/call";
import { companionsOf, ConsoleState } from "../call/console-state";
import { isCapturedLevel, isSilentLevel, isStreamLevel, type Level } from "../call/levels";
import { Origin } from "../call/origin";
import { currentTest } from "../scope/scope";
import { refuse } from "../../support/misuse";
import { shared } from "../../support/shared";
import { Beneath } from "./beneath";
import { currentForwarding, type CallContext, whileForwarding } from "./forwarding";
import { noteReceived } from "./pass-through";
import {
  addPatch,
  hasSource,
  type Method,
  type Patch,
  patchOf,
  removePatch,
  stackOf,
} from "./patch";
import { isSpy } from "./spy";

/** A feature's place between the callers of some methods and the methods themselves. */
export interface Layer {
  readonly levels: readonly Level[];
  handle(call: Call, beneath: Beneath): unknown;
  /**
   * The spy that the installed function passes for, by inheriting from it. The default is the spy
   * that it covers, if any, so that assertions on that spy keep working.
   */
  spyFor?(level: Level): object | undefined;
  /**
   * Set where the layer stays for a whole file, so that libraries save its functions as if they
   * were the console's. A call to such a reference goes to the layers above it first.
   */
  readonly longLived?: boolean;
}

export interface Interception {
  readonly patches: ReadonlyMap<Level, Patch>;
  remove(): void;
}

/** The layers on one object share its groups, counters and timers. */
const targets = shared(
  "targets",
  () => new WeakMap<object, { layers: number; state: ConsoleState }>(),
);

/** How many calls are on their way down, one inside another. */
const activity = shared("activity", () => ({ calls: 0, onConsoles: 0 }));

/** Whether what is being written comes from a console call that has its record already. */
export const isInConsoleCall = (): boolean => activity().onConsoles > 0;

/** The topmost patch, where a new call has come to one beneath it. */
function skippedTop(patch: Patch): Patch | undefined {
  // A mock's implementation may itself call a saved method, and must not get that call again.
  if (patch.removed || activity().calls) return undefined;
  const top = stackOf(patch.target, patch.key).at(-1);
  return top === patch ? undefined : top;
}

/** Someone else's function in the method's place, such as a filter. It is not the caller. */
function wrapperAbove({ target, key, entry }: Patch): Method | undefined {
  const top = (target as Record<string, unknown>)[key];
  if (top === entry || typeof top !== "function" || patchOf(top)) return undefined;
  return platform.hasProcess && hasSource(top) ? (top as Method) : undefined;
}

/** Gives the layers on a method a call that was made elsewhere. `deliver` prints it. */
export function submit(target: object, call: Call, deliver: Method): unknown {
  const stack = stackOf(target, keyOf(call.level));
  const top = stack.at(-1);
  if (!top) return deliver(...call.args);
  const context: CallContext = { lines: [], directTo: stack[0], deliver };
  const onConsole = Number(!isCapturedLevel(call.level));
  activity().onConsoles += onConsole;
  try {
    const result = whileForwarding({ call, context }, () =>
      top.entry.apply(target, [...call.args]),
    );
    for (const line of context.lines) line.write();
    return result;
  } finally {
    activity().onConsoles -= onConsole;
  }
}

const keyOf = (level: Level): string => (isStreamLevel(level) ? "write" : level);

/** Replaces one method. With no layer, its calls only keep `state` up to date. */
function addEntry(
  target: object,
  level: Level,
  state: ConsoleState,
  patches: ReadonlyMap<Level, Patch>,
  layer: Layer | undefined,
): Patch {
  const handle = (call: Call, receiver: unknown, context: CallContext): unknown => {
    const beneath = new Beneath(patch, patches, receiver, context);
    if (patch.removed) return beneath.restart(call);
    return layer ? layer.handle(call, beneath) : beneath.pass(call);
  };

  // A stack costs half as much from the entry as from inside a layer. A call is likely to need one
  // if the last call did.
  let lastNeededStack = false;
  const onConsole = Number(!isCapturedLevel(level));

  // Written as a method so that its name survives minifying: some browsers find it by that name.
  // eslint-disable-next-line @typescript-eslint/unbound-method
  const { consoleEntry } = {
    consoleEntry(this: unknown, ...args: unknown[]): unknown {
      const forwarding = currentForwarding();

      // The console is calling itself, as `table` calls `log`.
      if (forwarding?.printingOn === target) return patch.next?.apply(this ?? target, args);
      noteReceived(patch, level);

      // A layer above has passed its call on, perhaps through a wrapper that changed it.
      if (forwarding?.call?.level === level) {
        const call = forwarding.call.hasArgs(args) ? forwarding.call : forwarding.call.with(args);
        return whileForwarding(undefined, () => handle(call, this, forwarding.context));
      }

      // A new call.
      const origin = new Origin(consoleEntry);
      const wrapper = wrapperAbove(patch);
      if (wrapper) origin.lookPast(wrapper);
      if (lastNeededStack) origin.anticipate();
      const call = state.accept(level, args, occur(origin, currentTest(), consoleEntry, target));
      const top = layer?.longLived ? skippedTop(patch) : undefined;
      const context: CallContext = { lines: [], directTo: top && patch };
      activity().calls++;
      activity().onConsoles += onConsole;
      try {
        return top
          ? whileForwarding({ call, context }, () => top.entry.apply(this, args))
          : whileForwarding(undefined, () => handle(call, this, context));
      } finally {
        activity().calls--;
        lastNeededStack = origin.wanted;
        // Deferred lines take their origin from the stack, so this must be the user's callee.
        try {
          for (const line of context.lines) line.write();
        } finally {
          activity().onConsoles -= onConsole;
        }
      }
    },
  };

  const patch = addPatch(target, keyOf(level), consoleEntry);
  // A spy on it takes this name.
  Object.defineProperty(consoleEntry, "name", { value: patch.next?.name ?? level });
  const spy = layer?.spyFor ? layer.spyFor(level) : isSpy(patch.next) && patch.next;
  if (spy) Object.setPrototypeOf(consoleEntry, spy);
  return patch;
}

/** Puts a layer on an object's methods: on all of them or, where one refuses, on none. */
export function intercept(where: string, target: object, layer: Layer): Interception {
  const use = targets().get(target) ?? { layers: 0, state: new ConsoleState() };
  const patches = new Map<Level, Patch>();
  const removePatches = (): void => patches.forEach(removePatch);

  const printing = layer.levels.some((level) => !isSilentLevel(level));
  const companions = printing ? companionsOf(layer.levels).filter((level) => level in target) : [];
  for (const level of [...layer.levels, ...companions]) {
    const handler = companions.includes(level) ? undefined : layer;
    try {
      patches.set(level, addEntry(target, level, use.state, patches, handler));
    } catch {
      removePatches();
      refuse(
        where,
        `cannot replace "${level}": it is read-only. Do not freeze or seal its object.`,
      );
    }
  }

  use.layers++;
  targets().set(target, use);
  let removed = false;
  return {
    patches,
    remove() {
      if (removed) return;
      removed = true;
      removePatches();
      if (--use.layers === 0) targets().delete(target);
    },
  };
}
