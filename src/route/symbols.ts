/** Finds a private symbol of an object or its prototypes, by its description. */
export function symbolOf(object: object | null, name: string): symbol | undefined {
  if (!object) return undefined;
  const own = Object.getOwnPropertySymbols(object).find(({ description }) => description === name);
  return own ?? symbolOf(Object.getPrototypeOf(object) as object | null, name);
}
