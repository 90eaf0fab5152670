// Paths as text. They are read alike on every system, since a baseline travels between them.

/** The same path with forward slashes, which still opens: a network share keeps its two. */
export const withSlashes = (path: string): string => path.replaceAll("\\", "/");

/** The path that a frame's file or a module's name stands for, whether it is one or a `file:` URL. */
export function pathOfFile(file: string): string {
  if (!file.startsWith("file://")) return withSlashes(file);
  try {
    return decodeURIComponent(normalPath(file));
  } catch {
    return normalPath(file);
  }
}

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
