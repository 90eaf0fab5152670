// Runs Stryker. Arguments replace the files to mutate.
// Jest would load every test file again for each mutant, so they are first joined into one.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { Stryker } from "@stryker-mutator/core";
import jestConfig from "../jest.config.js";

const JOINED = "tests/joined";
// Slow, and about the route's own code, about growth, or about the frozen shapes.
const LEFT_OUT = [
  "format-1.test.js",
  "format-2.test.js",
  "old-shaper.test.js",
  "deliver.test.js",
  "large-input.test.js",
  "redact-user-code.test.js",
  "limits.test.js",
  "linear-shapes.test.js",
];
// The limit tests are slow, and the others connect a runner for good.
const LAST = [
  "limit.test.js",
  "scope.test.js",
  "runner.test.js",
  "among-tests.test.js",
  "excusing.test.js",
  "verdict.test.js",
  "mutes.test.js",
  "sources.test.js",
  "guard.test.js",
  "assertions.test.js",
  "audit.test.js",
  "in-a-page.test.js",
];

// One failed test kills a mutant, but Jest can bail out only between files.
const BAIL = `let failed = false;
globalThis[Symbol.for("EVENT_HANDLERS")].push(({ name, test }) => {
  if (name === "test_done") failed ||= test.errors.length > 0;
  if (name === "test_start" && failed) test.mode = "skip";
});`;

const files = ["mock", "core", "run", "matchers", "shapes", "route", "report", "watch"]
  .flatMap((folder) => readdirSync(`tests/${folder}`).map((name) => ({ folder, name })))
  .filter(({ name }) => name.endsWith(".test.js") && !LEFT_OUT.includes(name))
  .sort((a, b) => LAST.indexOf(a.name) - LAST.indexOf(b.name));

const suites = files.map(
  ({ folder, name }) => `describe("all", () => void require("../${folder}/${name}"));`,
);
const snapshots = files
  .map(({ folder, name }) => `tests/${folder}/__snapshots__/${name}.snap`)
  .filter(existsSync)
  .map((path) => readFileSync(path, "utf8").replaceAll("exports[`", "exports[`all "));

process.on("exit", () => rmSync(JOINED, { recursive: true, force: true }));
mkdirSync(`${JOINED}/__snapshots__`, { recursive: true });
writeFileSync(`${JOINED}/all.js`, [BAIL, ...suites].join("\n"));
writeFileSync(`${JOINED}/__snapshots__/all.js.snap`, snapshots.join("\n"));

const { transform, moduleNameMapper } = jestConfig.projects[0];
const config = {
  rootDir: "../..",
  transform,
  moduleNameMapper,
  testMatch: [`<rootDir>/${JOINED}/all.js`],
};
writeFileSync(`${JOINED}/jest.config.json`, JSON.stringify(config));

const given = process.argv.slice(2);
await new Stryker({
  mutate: given.length
    ? given
    : ["src/{core,mock,matchers,run,shapes}/**/*.ts", "!src/shapes/old/**"],
  testRunner: "jest",
  jest: { enableFindRelatedTests: false, configFile: `${JOINED}/jest.config.json` },
  coverageAnalysis: "perTest",
  // A comment at the top of each file would move the lines that tests assert on.
  disableTypeChecks: false,
  // Jest slows down when one process runs it many times.
  maxTestRunnerReuse: 30,
  concurrency: 2,
  reporters: ["progress-append-only", "clear-text", "json"],
  clearTextReporter: { reportMutants: false, reportTests: false },
  thresholds: { break: given.length ? null : 90, low: 90, high: 95 },
}).runMutationTest();
