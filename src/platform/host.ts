import { jestGlobals } from "../runners/jest/globals";
import { findCircusState } from "../runners/jest/state";

/** The real `process`. Jest gives each test file a copy, which gets none of its events. */
export function hostProcess(): NodeJS.Process {
  return (jestGlobals && findCircusState()?.parentProcess) ?? process;
}

/** The real process outlives a Jest file, and so does a mock on it that nobody restored. */
export function isSandboxGone(): boolean {
  return jestGlobals?.jest.isEnvironmentTornDown?.() === true;
}
