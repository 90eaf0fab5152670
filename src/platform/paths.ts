// Paths as text. They are read alike on every system, since a baseline travels between them.

/** One spelling for a path or a `file:` URL: forward slashes, and a capital drive letter. */
export function normalPath(path: string): string {
  return path
    .replace(/^file:\/\/(?:\/(?=[a-z]:))?/i, "")
    .replace(/\\+/g, "/")
    .replace(/^[a-z](?=:(?:\/|$))/, (drive) => drive.toUpperCase());
}

/** The rest of a path that lies within a folder: `""` for the folder itself, else no leading slash. */
export function pathWithin(folder: string, path: string): string | undefined {
  const [start, whole] = [normalPath(folder).replace(/\/?$/, "/"), normalPath(path)];
  const head = `${whole}/`.slice(0, start.length);
  // Windows ignores case in all of a path.
  const isSame = /^[A-Z]:\//.test(start)
    ? head.toLowerCase() === start.toLowerCase()
    : head === start;
  return isSame ? whole.slice(start.length) : undefined;
}
