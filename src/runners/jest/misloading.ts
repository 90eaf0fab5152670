// Ways of loading the package that would leave every test green.

import { callSites } from "../../core/call/trace";
import { refuse } from "../../support/misuse";
import { insideJest, runningVitest } from "../../platform/host";

/** As a setup file, the root does nothing or, where Jest calls its export, mutes the whole file. */
export function refuseAsSetupFile(): void {
  const sites = insideJest ? callSites(refuseAsSetupFile) : [];
  // The first frame is the root itself. Any other file in between has required it.
  const first = sites.findIndex(
    (site, index) => index > 0 && !site.getFileName()?.includes("jest-runtime"),
  );
  const byJest = /[\\/]jest-(circus|runner|jasmine2)[\\/]/.test(sites[first]?.getFileName() ?? "");
  if (!byJest || sites[first - 1]?.getFunctionName() !== "requireModule") return;
  refuse(
    "mock-console-kit",
    `the package itself is not a setup file. List "mock-console-kit/jest" in setupFilesAfterEnv.`,
  );
}

/** Jest loads a module to learn its exports, and then hands out functions that do nothing. */
export function refuseAutomock(): void {
  const names = insideJest ? callSites(refuseAutomock).map((site) => site.getFunctionName()) : [];
  if (!names.some((name) => /generateMock$/.test(name ?? ""))) return;
  refuse(
    "mock-console-kit",
    "Jest's automock is replacing this entry, so the watch would do nothing. " +
      `Add unmockedModulePathPatterns: ["mock-console-kit"] to the Jest config.`,
  );
}

export function refuseUnderVitest(): void {
  if (insideJest || !runningVitest()) return;
  refuse("mock-console-kit/jest", `this is Vitest. Use "mock-console-kit/vitest" in its place.`);
}
