// Some calls go round a route's methods: through one that was saved before it, or through a child of
// pino's build for browsers. Such a call is not routed, but it is redacted where it is written.

import { Call, occur } from "../core/call/call";
import { Origin } from "../core/call/origin";
import { currentForwarding } from "../core/intercept/forwarding";
import { addPatch, type Patch, removePatch } from "../core/intercept/patch";
import { redactorOf } from "./redact/in-force";
import type { Redactor } from "./redact/redactor";
import { symbolOf } from "./symbols";
import type { Target } from "./target";

type Redact = (redactor: Redactor, args: unknown[]) => readonly unknown[];

const inText: Redact = (redactor, [stream, text]) => [stream, redactor.text(String(text))];

const inArguments: Redact = (redactor, args) =>
  redactor.call(new Call("log", args, occur(new Origin("")))).args;

const inList: Redact = (redactor, [args]) => [inArguments(redactor, args as unknown[])];

/** The private methods in which those of Node's console end. `dir` skips the first two. */
const NODE_OUTLETS = {
  kFormatForStdout: inList,
  kFormatForStderr: inList,
  kWriteToConsole: inText,
};

/** Returns the function that stops it. */
export function redactAtOutlets({ object, nodeConsole }: Target): () => void {
  function patchOutlet(owner: object, key: string | symbol, redact: Redact): Patch {
    // The watch knows this function by its name, to see past it on a stack.
    const patch = addPatch(owner, key as string, function redactingOutlet(...args) {
      const isRouted = currentForwarding()?.printingOn === object;
      const redactor = isRouted ? undefined : redactorOf(object);
      return patch.next!.call(this, ...(redactor ? redact(redactor, args) : args));
    });
    return patch;
  }

  // There, a logger takes its methods from this table when it is made, and when its level is set.
  const tableKey = symbolOf(object, "pino.logFuncs");
  const table = (tableKey ? Reflect.get(object, tableKey) : {}) as object;
  const patches = Object.keys(table).map((level) => patchOutlet(table, level, inArguments));
  for (const [name, redact] of nodeConsole?.isStock ? Object.entries(NODE_OUTLETS) : []) {
    const key = symbolOf(object, name);
    if (key) patches.push(patchOutlet(object, key, redact));
  }
  return () => patches.forEach(removePatch);
}
