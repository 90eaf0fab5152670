import { refuse } from "../../support/misuse";
import { insideJest } from "../../platform/host";
import { onDemand } from "../../platform/on-demand";
import { platform } from "../../platform/platform";
import { loadedModules } from "../../platform/require";
import { Circus } from "./circus";
import { findCircusState } from "./state";
import { followAccessors, followDefinitions } from "./circus-accessors";
import { followEvents } from "./circus-events";
import { type ExpectState, type JestGlobals, jestGlobals } from "./globals";
import { followJasmine } from "./jasmine";
import { findProject, type JestProject } from "./project";
import { jestOutput } from "./output";
import { Teardown } from "./teardown";
import { afterRestoreAll } from "../../run/restore-all";
import { isOnStack } from "../../run/on-stack";
import { Run } from "../../run/run";
import { currentRunner, INCOMPLETE, type Runner, useRunner } from "../../run/runner";

const WHERE = "mock-console-kit";
const UNKNOWN =
  "cannot follow the runner of this Jest. Upgrade mock-console-kit, or go back to an earlier Jest.";

/** Undefined on jest-jasmine2. */
function followCircus(run: Run, globals: JestGlobals): Circus | undefined {
  const state = findCircusState();
  if (!state) return followJasmine(run, globals) ? undefined : refuse(WHERE, UNKNOWN);
  if (state.hasStarted) {
    refuse(WHERE, "the tests have already started. Load its Jest entry from setupFilesAfterEnv.");
  }
  const expectState = (): ExpectState => globals.expect.getState();
  const circus = new Circus(run, state, expectState);
  if (!followEvents(circus)) {
    // Jest 30 added this field, so without the handlers this is a later Jest that we do not know.
    if ("unhandledRejectionErrorByPromise" in state) refuse(WHERE, UNKNOWN);
    followAccessors(circus, state, expectState);
  }
  followDefinitions(circus, state);
  return circus;
}

/** Joins the running Jest file, once. Undefined outside Jest. */
export function connectJest(matchers: object): Runner | undefined {
  const known = currentRunner();
  if (known) return known.name === "Jest" ? known : undefined;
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

  const { testPath = "" } = globals.expect.getState();
  const run = new Run(testPath, { isForeign: () => !isOnStack([testPath]), momentary: true });
  const circus = followCircus(run, globals);
  const teardown = new Teardown(globals, run);
  globals.expect.extend(matchers);
  const nodeModules = loadedModules();
  // Once in a process, so it may as well come before a test can replace the file system.
  onDemand("failure-text");
  let found: JestProject | undefined;
  const project = (): JestProject =>
    (found ??= findProject((name) => globals.jest.requireActual(name)));
  return useRunner({
    name: "Jest",
    project,
    run,
    isFallback: !circus,
    completeness: () => circus?.completeness() ?? INCOMPLETE,
    output: jestOutput(run, project),
    layout: "sandboxed",
    // A transformer or a reporter may log while a test file runs. Node itself has loaded those.
    isOutside: (file) => /^(?:file|node):/.test(file) || file in nodeModules,
    framework: {
      resetSilencesSpies: true,
      afterRestoreAll: (action) => afterRestoreAll(globals.jest, action),
      runFinalChecks: (checks) => teardown.runFinalChecks(checks),
    },
  });
}
