import type { Method } from "./patch";

/** What we use of a mock function. Jest's and Vitest's both have it. */
export interface Spy extends Method {
  readonly mock: { readonly calls: readonly unknown[][] };
  mockClear(): unknown;
  mockName(name: string): unknown;
  mockImplementation(implementation: unknown): unknown;
  getMockImplementation(): unknown;
}

export function isSpy(value: unknown): value is Spy {
  if (typeof value !== "function" || Reflect.get(value, "_isMockFunction") !== true) return false;
  // node:test's mock is a Proxy, which shows the mark of a spy beneath it, but a `mock` of its own.
  return "results" in Object(Reflect.get(value, "mock"));
}

/** The arguments of each call, where the function is a Jest, Vitest or Sinon spy. */
export function callsOf(value: unknown): readonly (readonly unknown[])[] | undefined {
  if (isSpy(value)) return value.mock.calls;
  const sinon = value as { isSinonProxy?: boolean; args?: unknown[][] } | undefined;
  return sinon?.isSinonProxy ? sinon.args : undefined;
}
