import type { Call } from "../core/call/call";
import { type Method, patchOf, withoutListener } from "../core/intercept/patch";

type Stream = Pick<NodeJS.WriteStream, "write" | "_write">;

/** Whether someone else's function stands in the place of the stream's own `write`. */
function isStubbed(stream: Stream): boolean {
  let write: unknown = Reflect.get(stream, "write");
  for (let patch; (patch = patchOf(write));) write = patch.next;
  return withoutListener(write) !== Reflect.get(Object.getPrototypeOf(stream) as object, "write");
}

/** Drops what reaches the stream itself, beneath any stub. Returns the function that undoes it. */
function plug(stream: Stream): () => void {
  const own = Object.getOwnPropertyDescriptor(stream, "_write");
  stream._write = (_chunk, _encoding, done) => done();
  return () =>
    own ? Object.defineProperty(stream, "_write", own) : Reflect.deleteProperty(stream, "_write");
}

/**
 * Where the console is Node's own, a test may replace a stream's `write` to read what it prints.
 * Returns the function that shows such a stub a call that the watch keeps from the terminal.
 */
export function followStreamStubs(): (call: Call, print: Method) => void {
  const streams = (["stdout", "stderr"] as const)
    .filter((name) => Reflect.get(console, `_${name}`) === process[name])
    .map((name) => process[name]);
  return (call, print) => {
    if (!streams.some(isStubbed)) return;
    call.occurrence.readByStub = true;
    const undos = streams.map(plug);
    try {
      print();
    } finally {
      for (const undo of undos) undo();
    }
  };
}
