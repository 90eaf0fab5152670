import type { Method } from "./patch";

/** What we use of a mock function. Jest's and Vitest's both have it. */
export interface Spy extends Method {
  readonly mock: { readonly calls: readonly unknown[][] };
  mockClear(): unknown;
  mockName(name: string): unknown;
  mockImplementation(implementation: Method): unknown;
  getMockImplementation(): unknown;
}

export function isSpy(value: unknown): value is Spy {
  return typeof value === "function" && Reflect.get(value, "_isMockFunction") === true;
}
