// Runs Stryker over the core, the mock and the matchers. Arguments replace the files to mutate.
// Jest would load every test file again for each mutant, so they are first joined into one.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { Stryker } from "@stryker-mutator/core";
import jestConfig from "../jest.config.js";

const JOINED = "tests/joined";
// The scope tests connect a runner for good, so they come last.
const LAST = "scope.test.js";

const files = ["core", "mock", "matchers", "route", "watch"]
  .flatMap((folder) => readdirSync(`tests/${folder}`).map((name) => ({ folder, name })))
  .filter(({ name }) => name.endsWith(".test.js"))
  .sort((a, b) => (a.name === LAST) - (b.name === LAST));

const suites = files.map(
  ({ folder, name }) => `describe("all", () => void require("../${folder}/${name}"));`,
);
const snapshots = files
  .map(({ folder, name }) => `tests/${folder}/__snapshots__/${name}.snap`)
  .filter(existsSync)
  .map((path) => readFileSync(path, "utf8").replaceAll("exports[`", "exports[`all "));

process.on("exit", () => rmSync(JOINED, { recursive: true, force: true }));
mkdirSync(`${JOINED}/__snapshots__`, { recursive: true });
writeFileSync(`${JOINED}/all.js`, suites.join("\n"));
writeFileSync(`${JOINED}/__snapshots__/all.js.snap`, snapshots.join("\n"));

const given = process.argv.slice(2);
await new Stryker({
  mutate: given.length
    ? given
    : ["src/{core,failure,mock,matchers}/*.ts", "!src/core/*.browser.ts"],
  testRunner: "jest",
  jest: {
    enableFindRelatedTests: false,
    config: {
      ...jestConfig.projects[0],
      modulePathIgnorePatterns: [],
      projects: undefined,
      testMatch: [`**/${JOINED}/all.js`],
    },
  },
  coverageAnalysis: "perTest",
  // A comment at the top of each file would move the lines that tests assert on.
  disableTypeChecks: false,
  concurrency: 2,
  reporters: ["clear-text", "json"],
  clearTextReporter: { reportMutants: false, reportTests: false },
  thresholds: { break: 90, low: 90, high: 95 },
}).runMutationTest();
