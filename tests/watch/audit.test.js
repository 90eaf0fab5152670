const { platform } = require("../../src/platform/platform");
const { useScriptedRuns } = require("../support/scripted-run");
const { useTerminal } = require("../support/terminal");

const start = useScriptedRuns();
useTerminal();
afterEach(() => jest.restoreAllMocks());

function audited(options) {
  let checks;
  const run = start(options, {
    name: "Jest",
    framework: { runFinalChecks: (given) => (checks = given) },
  });
  const afterTests = (step = "afterAll") => {
    run.model.enter(run.file, step);
    checks.afterTests();
  };
  return { run, checks, afterTests };
}

const untold = (event) =>
  `the watch was not told when ${event}, so this Jest is not one that it can`;

test("an adapter that has told of no test is refused, with the calls whole and the logs", () => {
  const { run, afterTests } = audited();
  console.log("clue");
  console.error("line\n".repeat(20) + "last");
  expect(afterTests).toThrow(new RegExp(`${untold("a test starts")}[^]*no verdict:[^]*│ last`));
  expect([run.printed, run.end()]).toEqual([[["Console output outside any test", "clue"]], ""]);
});

test("so is one that never ends a test", () => {
  const { run, afterTests } = audited();
  run.begin();
  expect(afterTests).toThrow(untold("a test ends"));
});

test("an adapter that misses the hook, or the file's end, is refused", () => {
  const { run, checks, afterTests } = audited();
  run.test();
  expect(() => afterTests("between")).toThrow(untold("a hook runs"));
  expect(() => checks.afterFile()).toThrow(untold("the file ends"));
  run.end();
  expect(() => checks.afterFile()).not.toThrow();
});

test("an exit fails the run only while an unexpected call is waiting", () => {
  const write = jest.spyOn(platform, "writeNow").mockImplementation(() => {});
  const { checks } = audited();
  console.log("harmless");
  const before = checks.atExit();
  console.error("x");
  expect({ before, after: checks.atExit(), said: write.mock.calls }).toEqual({
    before: false,
    after: true,
    said: [[expect.stringContaining("exiting before the watch has judged")]],
  });
});
