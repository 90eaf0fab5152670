/** Calls `changed` after each assignment to a property. Returns the function that stops it. */
export function observeAssignments(object: object, key: string, changed: () => void): () => void {
  const usual = Object.getOwnPropertyDescriptor(object, key);
  if (!usual?.writable || !usual.configurable) return () => undefined;
  let value: unknown = usual.value;
  const get = (): unknown => value;
  Object.defineProperty(object, key, {
    get,
    set(next: unknown) {
      value = next;
      changed();
    },
  });
  return () => {
    if (Object.getOwnPropertyDescriptor(object, key)?.get !== get) return;
    Object.defineProperty(object, key, { ...usual, value });
  };
}
