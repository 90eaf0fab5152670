type Write = (type: string, text: string) => void;

/** A line that Jest's console was about to write. */
export interface JestLine {
  readonly type: string;
  readonly text: string;
  readonly write: Write;
  readonly target: object;
}

const WRITERS = ["_log", "_logError"];

/**
 * Jest finds a line's origin by dropping a fixed number of frames, so a line written from deep
 * inside a wrapper shows the wrapper. This runs `action` with the console's private writers
 * diverted into `lines`, to be written from the function that the user called. Any other console
 * is left alone. It is the one piece of runner knowledge in the core, since mocks and routes
 * need it with no runner entry.
 */
export function divertJestLines<T>(target: object, lines: JestLine[], action: () => T): T {
  const jest = target as Record<string, Write | undefined>;
  if (typeof jest._log !== "function" || !jest.getBuffer) return action();

  const writers = WRITERS.filter((name) => jest[name]).map((name) => {
    const write = jest[name]!;
    const own = Object.hasOwn(jest, name);
    jest[name] = (type, text) => void lines.push({ type, text, write, target });
    return { name, write, own };
  });
  try {
    return action();
  } finally {
    for (const { name, write, own } of writers) {
      if (own) jest[name] = write;
      else Reflect.deleteProperty(jest, name);
    }
  }
}
