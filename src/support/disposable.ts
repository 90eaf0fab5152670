/** Compilers fall back to the second symbol where the engine lacks `using`, as under jsdom. */
export function makeDisposable<T extends object>(value: T, dispose: () => void): T & Disposable {
  const key = (Symbol.dispose as symbol | undefined) ?? Symbol.for("Symbol.dispose");
  return Object.defineProperty(value, key, { value: dispose, configurable: true }) as T &
    Disposable;
}
