const fs = require("node:fs");
const { Project } = require("../support/project");
const { watched } = require("../support/runners");
const { generate } = require("./generate");
const { RUNNERS } = require("./profiles");

const SEED = Number(process.env.SEED ?? 20261220);
const SUITES = Number(process.env.SUITES ?? 12);

const eventsOf = ({ project }, name) =>
  fs.existsSync(project.path(`${name}.events`)) ? project.read(`${name}.events`) : "";

function outcomeOf(run, name) {
  const { status, assertionResults } = run.file(name);
  const tests = assertionResults.map(({ title, status, failureMessages }) =>
    [title, status, failureMessages?.[0]?.split("\n")[0]].join(": "),
  );
  return { name, status, tests, events: eventsOf(run, name) };
}

const stem = (file) => file.replace(".test.js", "");
const runners = RUNNERS.filter((runner) => runner.has("watch") && runner.has("generated"));
if (!runners.length) test.skip("no runner in the rig has it", () => {});

for (const runner of runners) {
  const vitest = runner.name === "Vitest";
  const resets = ["resetMocks", "restoreMocks", ...(vitest ? ["unstubGlobals"] : [])];

  const others = runner.name === "Mocha" ? [[["allowUncaught"]]] : [];
  const variants = [[[]], ...(runner.has("modes") ? [[resets]] : others)];
  describe.each(variants)(`generated suites on ${runner.name}, with %j`, (settings) => {
    const dialect = {
      vitest,
      plain: !runner.has("inverted"),
      subtests: runner.name === "node:test",
      crashes: settings.includes("allowUncaught"),
      around: vitest && runner.version >= 4.01,
    };
    const { clean, planted } = generate(SEED + settings.length, SUITES, dialect);
    let without;
    let withUs;
    beforeAll(async () => {
      const bare = new Project({ "globals.js": runner.globals, ...clean });
      without = await runner.run(bare, { setup: ["./globals.js"], settings });
      withUs = await watched(runner, { ...clean, ...planted }, { settings });
    });

    test("have the same verdicts and the same order of events with the watch as without", () => {
      const outcomes = (run) => Object.keys(clean).map((file) => outcomeOf(run, stem(file)));
      expect(outcomes(withUs)).toEqual(outcomes(without));
      expect(outcomes(without).filter(({ events }) => events).length).toBeGreaterThan(SUITES / 2);
    });

    test("are red where one error is planted", () => {
      const reached = Object.keys(planted).filter((file) =>
        eventsOf(withUs, stem(file)).includes("PLANTED"),
      );
      const green = reached.filter((file) => withUs.file(stem(file)).status !== "failed");
      expect(green.map((file) => planted[file])).toEqual([]);
      expect(reached.length).toBeGreaterThan(SUITES / 3);
    });
  });
}
