const {
  expectQuietPass,
  expectStepsToWork,
  PAGE,
  recordedIn,
  runLine,
  stepsFor,
} = require("../support/adoption");
const { snippets } = require("../support/manual");
const { JEST, Project, versionOf, VITEST, when } = require("../support/project");

const [STREAMS] = snippets(PAGE, "A suite that logs to streams");
const [FILTER, RULE] = snippets(PAGE, "A suite that already filters the console");
const WATCH_CALL = /^watchConsole\([^]*/m;

// The later sections take five more runs, which on Jest and Vitest are left to the matrix.
const SLOW = Boolean(process.env.SLOW_TESTS);

describe.each([
  ["Jest", JEST >= 29, SLOW, "a.test.js", ""],
  ["Vitest", VITEST, SLOW, "a.test.mjs", `import { it } from "vitest";`],
  ["node:test", true, true, "a.test.mjs", `import { it } from "node:test";`],
  ["Mocha", versionOf("mocha"), true, "test/a.js", ""],
])("the adoption guide on %s", (runner, isInstalled, inFull, testFile, imports) => {
  const steps = stepsFor(runner);
  const setupFile = Object.keys(steps.files)[0];
  const logIn = (project) => (statements) =>
    project.write({ [testFile]: `${imports} it("logs", () => { ${statements} });` });
  const withOptionsOf = ({ code }) => ({
    ...steps.files,
    [setupFile]: steps.files[setupFile].replace(WATCH_CALL, WATCH_CALL.exec(code)[0]),
  });

  when(isInstalled, test)("records, prunes, shows all logs, and fails on new noise", async () => {
    const project = new Project(steps.files);
    await expectStepsToWork(project, steps, logIn(project));
  });

  when(isInstalled && inFull, test)("takes in a suite that logs to streams", async () => {
    const project = new Project(withOptionsOf(STREAMS));
    const known = `process.stderr.write("no cache\\n"); process.stdout.write("sta" + "rted\\n");`;
    logIn(project)(known);
    expectQuietPass(await runLine(project, steps.update), "started");
    expect(recordedIn(project)).toEqual(["no cache"]);

    logIn(project)(`${known} process.stderr.write("no database\\n");`);
    const { code, output } = await runLine(project, steps.usual);
    expect(output).toMatch(/1 unexpected console call.*\n +stderr +no database/);
    expect([code, output]).toEqual([1, expect.stringContaining("started")]);
  });

  when(isInstalled && inFull, test)(
    "keeps a suite's filter, until a rule replaces it",
    async () => {
      const thenFilter = (text) =>
        text
          .replace(`"./${setupFile}"`, `$&, "./${FILTER.file}"`)
          .replace(`--import ./${setupFile}`, `$& --import ./${FILTER.file}`);
      const files = Object.entries(steps.files).map(([name, code]) => [name, thenFilter(code)]);
      const project = new Project({ ...Object.fromEntries(files), [FILTER.file]: FILTER.code });
      const known = `console.error("not wrapped" + " in act"); console.error("old error");`;
      logIn(project)(known);
      expectQuietPass(await runLine(project, thenFilter(steps.update)), "not wrapped in act");
      expect(recordedIn(project)).toEqual(["old error"]);

      logIn(project)(`${known} console.error("new error");`);
      expect(await runLine(project, thenFilter(steps.usual))).toEqual({
        code: 1,
        output: expect.stringMatching(/1 unexpected console call.*\n +error +new error/),
      });

      logIn(project.write(withOptionsOf(RULE)))(known);
      expectQuietPass(await runLine(project, steps.usual), "not wrapped in act");
    },
  );
});
