import { BROWSER_BUILD } from "./build";
import { type Call, occur } from "./call";
import { companionsOf, ConsoleState } from "./console-state";
import { divertJestLines, type JestLine } from "./jest-lines";
import { isSilentLevel, isStreamLevel, type Level } from "./levels";
import { refuse } from "./misuse";
import { Origin } from "./origin";
import { addPatch, heal, isBuiltIn, isLowest, type Method, type Patch, removePatch } from "./patch";
import { currentTest } from "./scope";
import { shared } from "./shared";
import { isSpy } from "./spy";

/** A feature's place between the callers of some methods and the methods themselves. */
export interface Layer {
  readonly levels: readonly Level[];
  handle(call: Call, passage: Passage): unknown;
  /**
   * What the installed function inherits from. The default is the spy that it covers, if any, so
   * that assertions on that spy keep working.
   */
  face?(level: Level): object | undefined;
}

export interface Interception {
  readonly patches: ReadonlyMap<Level, Patch>;
  remove(): void;
}

/** A call on its way down from one layer. */
interface Flight {
  readonly call?: Call;
  readonly lines: JestLine[];
  /** Set once the call has passed the last layer on this object. */
  readonly landedOn: object | undefined;
  /** Set once a removed patch has sent the call to the top again. */
  readonly redirected: boolean;
}

const traffic = shared("traffic", () => ({
  flight: undefined as Flight | undefined,
  targets: new WeakMap<object, { layers: number; state: ConsoleState }>(),
}));

function during<T>(flight: Flight | undefined, action: () => T): T {
  const current = traffic();
  const before = current.flight;
  current.flight = flight;
  try {
    return action();
  } finally {
    current.flight = before;
  }
}

/** Runs `action` with every layer on the target letting calls straight through. */
export function bypass(target: object, action: () => void): void {
  during({ lines: [], landedOn: target, redirected: false }, action);
}

/** Lets a layer pass a call on to whatever lies beneath it. */
export class Passage {
  constructor(
    private readonly patch: Patch,
    private readonly patches: ReadonlyMap<Level, Patch>,
    private readonly receiver: unknown,
    private readonly redirected: boolean,
    /** What Jest's console will write when the user's call returns. */
    readonly lines: JestLine[],
  ) {}

  pass(call: Call): unknown {
    const { target } = this.patch;
    const patch = this.patches.get(call.level);
    if (!patch) return this.send(call, Reflect.get(target, call.level) as Method, false);
    if (!isLowest(patch)) return this.send(call, patch.next, false);

    const { opens, closes, printedLive } = call.occurrence;
    if (!BROWSER_BUILD && printedLive && isBuiltIn(patch.next)) return undefined;
    if (opens) opens.delivered = true;
    if (closes && !closes.delivered) {
      if (call.silent) return undefined;
      return this.send(call.with([call.text]), Reflect.get(target, "log") as Method, true);
    }
    return this.send(call, patch.next, true);
  }

  /** Serves someone who kept a reference to a patch that has since been removed. */
  redirect(call: Call): unknown {
    const { target, key, next, entry } = this.patch;
    heal(target, key);
    const live: unknown = Reflect.get(target, key);
    // A wrapper around the removed patch would send the call back here for ever.
    const looping = this.redirected || live === entry || typeof live !== "function";
    return this.send(call, looping ? next : (live as Method), false, true);
  }

  private send(
    call: Call,
    method: Method | undefined,
    last: boolean,
    redirected = this.redirected,
  ): unknown {
    const { target } = this.patch;
    const { lines } = this;
    const invoke = (): unknown => method?.apply(this.receiver ?? target, call.args as unknown[]);
    return during({ call, lines, redirected, landedOn: last ? target : undefined }, () =>
      !BROWSER_BUILD && (last || redirected) ? divertJestLines(target, lines, invoke) : invoke(),
    );
  }
}

function addEntry(
  target: object,
  level: Level,
  state: ConsoleState,
  patches: ReadonlyMap<Level, Patch>,
  layer: Layer | undefined,
): Patch {
  const dispatch = (call: Call, passage: Passage): unknown => {
    if (patch.removed) return passage.redirect(call);
    return layer ? layer.handle(call, passage) : passage.pass(call);
  };

  // A stack costs half as much from here as from inside a layer. A call is likely to need one if
  // the last call did.
  let captureEarly = false;

  // Written as a method so that its name survives minifying: some browsers find it by that name.
  // eslint-disable-next-line @typescript-eslint/unbound-method
  const { consoleEntry } = {
    consoleEntry(this: unknown, ...args: unknown[]): unknown {
      const { flight } = traffic();
      // The console is calling itself, as `table` calls `log`.
      if (flight?.landedOn === target) return patch.next?.apply(this ?? target, args);

      if (flight?.call?.level === level && !flight.landedOn) {
        const call = flight.call.hasArgs(args) ? flight.call : flight.call.with(args);
        const passage = new Passage(patch, patches, this, flight.redirected, flight.lines);
        return during(undefined, () => dispatch(call, passage));
      }

      const origin = new Origin(consoleEntry);
      if (captureEarly) origin.anticipate();
      const call = state.accept(level, args, occur(origin, currentTest(), consoleEntry));
      const passage = new Passage(patch, patches, this, false, []);
      try {
        return flight ? during(undefined, () => dispatch(call, passage)) : dispatch(call, passage);
      } finally {
        captureEarly = origin.wanted;
        // Jest drops a fixed number of frames, so this must be the function the user called.
        if (!BROWSER_BUILD) {
          for (const { write, target, type, text } of passage.lines) {
            write.call(target, type, text);
          }
        }
      }
    },
  };

  const patch = addPatch(target, isStreamLevel(level) ? "write" : level, consoleEntry);
  const face = layer?.face ? layer.face(level) : isSpy(patch.next) && patch.next;
  if (face) Object.setPrototypeOf(consoleEntry, face);
  return patch;
}

/** Puts a layer on an object's methods: on all of them or, where one refuses, on none. */
export function intercept(where: string, target: object, layer: Layer): Interception {
  const { targets } = traffic();
  const use = targets.get(target) ?? { layers: 0, state: new ConsoleState() };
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
  targets.set(target, use);
  let removed = false;
  return {
    patches,
    remove() {
      if (removed) return;
      removed = true;
      removePatches();
      if (--use.layers === 0) targets.delete(target);
    },
  };
}
