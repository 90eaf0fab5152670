// Each fixture is what the release at that commit wrote for baseline-suite.txt.
const fs = require("node:fs");
const { watched } = require("../support/runners");
const { RUNNERS } = require("./profiles");

const FILE = "baseline.json";
const fixture = (name) => fs.readFileSync(require.resolve(`../fixtures/baseline-${name}`), "utf8");
const NOTICE = "has lines in an old format";

const WITH_REPORTER = {
  Jest: { config: `reporters: ["mock-console-kit/reporter", "default"]` },
  Vitest: { config: `reporters: ["mock-console-kit/reporter", "default", "json"]` },
  Playwright: { reporters: `["mock-console-kit/reporter"],` },
};

const runners = RUNNERS.filter((runner) => runner.has("watch"));
if (!runners.length) test.skip("no runner in the rig has the watch", () => {});

for (const runner of runners) {
  const reporter = WITH_REPORTER[runner.name.split(" ")[0]];
  const key = runner.name.endsWith("Chromium") ? "cart.test.js [chromium]" : "cart.test.js";
  const suite = (status) => ({
    "cart.test.js": `globalThis.LAST_STATUS = ${status};
      ${runner.has("console") ? "" : "const { describe } = test;"}
      ${fixture("suite.txt")}`,
  });
  const start = (commit, settings) =>
    watched(
      runner,
      { ...suite(500), [FILE]: fixture(`of-${commit}.json`).replace("cart.test.js", key) },
      { options: `{ baseline: "${FILE}" }`, ...settings },
    );
  const ways = [
    ["84077bb", 1, runner.has("node") ? "alone" : "with the reporter"],
    ...(reporter ? [[runner.name === "Jest" ? "1b3cbd7" : "07b115a", 2, "with the reporter"]] : []),
  ];

  describe(`an older release's baseline on ${runner.name}`, () => {
    test.each(ways)(
      "from %s, in format %i, is migrated by one prune %s",
      async (commit, _, way) => {
        const settings = way === "alone" ? {} : reporter;
        const env = { MOCK_CONSOLE_BASELINE: "prune" };
        const { code, output, project } = await start(commit, { ...settings, env });
        expect(code ? output : "green").toBe("green");
        expect(output).toMatch(
          /Converted 4 old lines into 5, for 6 calls\.[^]*split into 2.*\n.*2 × .*404.*\n.*1 × .*500/,
        );
        const { version, files } = JSON.parse(project.read(FILE));
        expect([version, Object.keys(files[key])]).toEqual([3, ["error", "warn", "skipped"]]);

        const setup = ["./globals.js", "./setup.js"];
        const next = await runner.run(project.write(suite(503)), { setup, ...settings });
        expect([next.test("lists").status, next.count(NOTICE)]).toEqual(["passed", 0]);
        expect(next.test("loads").message).toMatch(/1 unexpected[^]*503[^]*This is new since/);
      },
    );

    if (!runner.has("node")) {
      test("holds in format 1, and says once that it is old", async () => {
        const run = await start("84077bb");
        expect([run.code ? run.output : "green", run.count(NOTICE)]).toEqual(["green", 1]);
      });
    }
  });
}
