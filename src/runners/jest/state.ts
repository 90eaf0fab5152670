import type { Method } from "../../core/intercept/patch";
import { circusState } from "../../platform/host";

export interface CircusHook {
  type: "beforeAll" | "beforeEach" | "afterEach" | "afterAll";
  fn: Method;
  asyncError?: Error;
  parent: CircusBlock;
}

export interface CircusBlock {
  type: "describeBlock";
  name: string;
  parent?: CircusBlock;
  children: (CircusBlock | CircusTest)[];
  hooks: CircusHook[];
}

export interface CircusTest {
  type: "test";
  name: string;
  parent: CircusBlock;
  fn?: Method;
  concurrent?: boolean;
  timeout?: number;
  seenDone?: boolean;
  status: string | null;
  errors: unknown[];
}

export interface CircusState {
  rootDescribeBlock: CircusBlock;
  currentDescribeBlock: CircusBlock;
  currentlyRunningTest: CircusTest | null;
  hasStarted: boolean;
  testTimeout: number;
  unhandledErrors: unknown[];
}

/** Undefined where there is none, or it is not as we know it. */
export function findCircusState(): CircusState | undefined {
  const state = circusState() as Partial<CircusState> | undefined;
  const isKnown =
    state &&
    Array.isArray(state.unhandledErrors) &&
    Array.isArray(state.rootDescribeBlock?.hooks) &&
    Array.isArray(state.currentDescribeBlock?.children) &&
    ["currentlyRunningTest", "hasStarted"].every((key) => key in state);
  return isKnown ? (state as CircusState) : undefined;
}

export function descendants(block: CircusBlock): (CircusBlock | CircusTest)[] {
  return block.children.flatMap((child) =>
    child.type === "test" ? [child] : [child, ...descendants(child)],
  );
}
