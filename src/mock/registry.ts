import type { Level } from "../core/call/levels";
import type { Test } from "../core/scope/scope";
import { shared } from "../support/shared";
import type { MockRecording } from "./mock-recording";
import type { Waiting } from "./waiting";

/** A mock, as the matchers and the user's handle see it. */
export interface KnownMock {
  readonly recording: MockRecording;
  readonly waiting: Waiting;
  /** The test that made it. */
  readonly test: Test | undefined;
  serves(test: Test | undefined): boolean;
  clear(): void;
  /** Without `check`, nothing is verified or raised. */
  restore(options?: { check: boolean }): void;
}

export const mocks = shared("mocks", () => ({
  active: new Set<KnownMock>(),
  /** By the user's handle, and by each spy. */
  owners: new WeakMap<object, { mock: KnownMock; level?: Level }>(),
}));
