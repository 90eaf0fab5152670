// All that the core knows of a runner. Mocks and routes need it even where no runner entry is loaded.

import { type Method, withoutListener, wrapMethod } from "./patch";

/** A line that the console was about to write. */
export interface PendingLine {
  readonly type: string;
  readonly text: string;
  /** A bound function, so that it adds no frame of its own. */
  readonly write: () => void;
}

/** The private methods through which Jest's consoles print. */
export const WRITERS = ["_log", "_logError"];

/** Whether this is the console that Jest uses under `--silent`. */
export function isSilenced(target: object = console): boolean {
  return target.constructor?.name === "NullConsole";
}

/**
 * Jest finds a line's origin by dropping a fixed number of frames, so a line written from deep
 * inside a wrapper shows the wrapper. This runs `action` with the console's private writers
 * diverted into `lines`, to be written from the function that the user called. Any other console
 * is left alone.
 */
export function deferLines<T>(target: object, lines: PendingLine[], action: () => T): T {
  const jest = target as Record<string, Method | undefined>;
  if (typeof jest._log !== "function" || !jest.getBuffer) return action();
  const undos = WRITERS.map((name) =>
    wrapMethod(target, name, (writer) => (type, text) => {
      lines.push({
        type,
        text,
        write: withoutListener(writer).bind(target, type, text),
      } as PendingLine);
    }),
  );
  try {
    return action();
  } finally {
    for (const undo of undos) undo();
  }
}
