import { refuse } from "../../support/misuse";
import { platform } from "../../platform/platform";
import { Circus } from "./circus";
import { findCircusState } from "./state";
import { followAccessors, followDefinitions } from "./circus-accessors";
import { followEvents } from "./circus-events";
import { type ExpectState, insideJest, type JestGlobals, jestGlobals } from "./globals";
import { followJestHooks } from "./hooks";
import { findProject, type JestProject } from "./project";
import { jestOutput } from "./output";
import { Teardown } from "./teardown";
import { afterRestoreAll } from "../../run/restore-all";
import { currentRunner, FileRun, type Lifecycle, type Runner, useRunner } from "../../run/runner";

const WHERE = "mock-console-kit";

function follow(file: FileRun, globals: JestGlobals): Lifecycle {
  const state = findCircusState();
  if (!state) return followJestHooks(file, globals);
  if (state.hasStarted) {
    refuse(WHERE, "the tests have already started. Load its Jest entry from setupFilesAfterEnv.");
  }
  const expectState = (): ExpectState => globals.expect.getState();
  const circus = new Circus(file, state, expectState);
  if (!followEvents(circus)) {
    // Jest 30 added this field, so without the handlers this is a later Jest that we do not know.
    if ("unhandledRejectionErrorByPromise" in state) return followJestHooks(file, globals);
    followAccessors(circus, state, expectState);
  }
  followDefinitions(circus, state);
  return circus;
}

/** Joins the running Jest file, once. Undefined outside Jest. */
export function connectJest(matchers: object): Runner | undefined {
  const known = currentRunner();
  // Under Vitest, this entry has always served once Vitest's own was loaded.
  if (known) return known.name === "Jest" || known.name === "Vitest" ? known : undefined;
  const globals = jestGlobals;
  // Jest 24 leaves no other trace of itself.
  const ancient = "jasmine" in globalThis && platform.environmentVariable("JEST_WORKER_ID");
  if (!insideJest && !ancient) return undefined;
  if (!globals) refuse(WHERE, "this version of Jest is too old. Upgrade to Jest 26 or later.");
  if (!globals.expect) {
    refuse(
      WHERE,
      "Jest's test framework is not ready. Move this from setupFiles to setupFilesAfterEnv.",
    );
  }

  const file = new FileRun(globals.expect.getState().testPath ?? "");
  const lifecycle = follow(file, globals);
  const teardown = new Teardown(globals, file, lifecycle);
  globals.expect.extend(matchers);
  let found: JestProject | undefined;
  const project = (): JestProject =>
    (found ??= findProject((name) => globals.jest.requireActual(name)));
  return useRunner({
    name: "Jest",
    project,
    file,
    lifecycle,
    output: jestOutput(file, project),
    layout: "sandboxed",
    framework: {
      resetSilencesSpies: true,
      afterRestoreAll: (action) => afterRestoreAll(globals.jest, action),
      runFinalChecks: (checks) => teardown.runFinalChecks(checks),
    },
  });
}
