import type { Method } from "../../core/intercept/patch";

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
  parentProcess: NodeJS.Process;
}

/** The state of jest-circus. Requiring the package would load a second, empty copy. */
export function findCircusState(): CircusState | undefined {
  return Object.getOwnPropertySymbols(globalThis)
    .filter((symbol) => symbol.description === "JEST_STATE_SYMBOL")
    .map((symbol) => Reflect.get(globalThis, symbol) as CircusState | undefined)
    .find(
      (state) =>
        state?.parentProcess &&
        Array.isArray(state.unhandledErrors) &&
        Array.isArray(state.rootDescribeBlock?.hooks) &&
        Array.isArray(state.currentDescribeBlock?.children) &&
        ["currentlyRunningTest", "hasStarted"].every((key) => key in state),
    );
}

export function descendants(block: CircusBlock): (CircusBlock | CircusTest)[] {
  return block.children.flatMap((child) =>
    child.type === "test" ? [child] : [child, ...descendants(child)],
  );
}
