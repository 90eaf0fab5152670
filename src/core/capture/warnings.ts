import { Call, occur } from "../call/call";
import { Origin } from "../call/origin";
import { noteReceived } from "../intercept/pass-through";
import { intercept, submit } from "../intercept/intercept";
import { addPatch, type Method, type Patch, removePatch } from "../intercept/patch";
import { currentTest } from "../scope/scope";
import { shared } from "../../support/shared";
import { hostProcess, isSandboxGone } from "../../platform/host";
import type { Capture, CaptureLayer } from "./capture";

const LEVEL = "processWarning";

type Warning = Error & { code?: unknown; detail?: unknown };
type Tick = [emit: Method, warning?: Warning];

const state = shared("warnings", () => ({
  /** What the layers are put on. Both ways in which a warning can come lead here. */
  target: { [LEVEL]: (): void => undefined },
  layers: 0,
  patches: [] as Patch[],
  stop: (): void => undefined,
}));

/** As Node prints it, without the process's id. */
function textOf({ name, message, code, detail }: Warning): string {
  const heading = `${typeof code === "string" ? `[${code}] ` : ""}${name}: ${message}`;
  return typeof detail === "string" ? `${heading}\n${detail}` : heading;
}

/** Returns whether the layers let the warning print. */
function offer(warning: Warning, origin: Origin, entry?: Method): boolean {
  const call = new Call(LEVEL, [warning], occur(origin, currentTest(), entry), textOf(warning));
  let prints = false;
  submit(state().target, call, () => (prints = true));
  return prints;
}

/** Node checks a warning at once, and leaves it for the next tick. This takes that tick. */
function takeTicks(host: NodeJS.Process, emit: () => void): Tick[] {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- saved to be put back
  const { nextTick } = host;
  const ticks: Tick[] = [];
  host.nextTick = (...tick: unknown[]) => void ticks.push(tick as Tick);
  try {
    emit();
  } finally {
    host.nextTick = nextTick;
  }
  return ticks;
}

/** A program's listener may have the same name. If Node's changes, warnings only print once more. */
const isNodesListener = (listener: Method): boolean =>
  listener.name === "onWarning" && String(listener).includes("process.release.name");

function listen(): void {
  const host = hostProcess();
  const offered = new WeakSet<Warning>();

  // The program's own listeners get a swallowed warning too. Only Node's, which prints, does not.
  const emitQuietly = (warning: Warning): void => {
    for (const listener of host.rawListeners("warning")) {
      if (!isNodesListener(listener as Method)) (listener as Method).call(host, warning);
    }
  };

  // Caught here, a warning has its own stack and its own test.
  const patchOn = (owner: NodeJS.Process): Patch => {
    const emitWarning: Method = (...args) => {
      noteReceived(patch, LEVEL);
      for (const tick of takeTicks(host, () => patch.next!.apply(owner, args))) {
        const [, warning] = tick;
        const live = warning && !patch.removed && !isSandboxGone();
        if (live) offered.add(warning);
        if (!live || offer(warning, new Origin(emitWarning), emitWarning)) host.nextTick(...tick);
        else host.nextTick(emitQuietly, warning);
      }
    };
    const patch = addPatch(owner, "emitWarning", emitWarning);
    return patch;
  };

  // Some of Node's own warnings go round `emitWarning`. They are recorded, but print regardless.
  const onEvent = (warning: Warning): void => {
    if (offered.has(warning) || isSandboxGone() || typeof warning?.stack !== "string") return;
    offer(warning, new Origin(warning.stack));
  };

  // Jest gives a test a copy of `process`, while Node's modules use the real one.
  const patches = [...new Set([process, host])].map(patchOn);
  host.on("warning", onEvent);
  Object.assign(state(), {
    patches,
    stop() {
      patches.forEach(removePatch);
      host.off("warning", onEvent);
    },
  });
}

/** Puts a layer on Node's process warnings. */
export function captureWarnings(where: string, layer: CaptureLayer): Capture {
  const current = state();
  const interception = intercept(where, current.target, {
    ...layer,
    levels: [LEVEL],
    handle: (call, beneath) => layer.handle(call, true, () => beneath.pass(call)),
  });
  if (current.layers++ === 0) listen();
  let removed = false;
  return {
    level: LEVEL,
    patches: interception.patches,
    source: current.patches[0]!,
    remove() {
      if (removed) return;
      removed = true;
      interception.remove();
      if (--current.layers === 0) current.stop();
    },
  };
}
