// Watch mode, over several reruns. These wait for file watchers, so only SLOW_TESTS runs them.
const { spawn } = require("node:child_process");
const { installed, JEST, NODE, Project, versionOf, VITEST, when } = require("../support/project");

const FILE = "baseline.json";
const warns = (...texts) => ({
  "a.test.js": `test("warns", () => { for (const text of ${JSON.stringify(texts)}) console.warn(text, Date.now()); });`,
});
const REPORTERS = `reporters: [["mock-console-kit/reporter", { groupRepeats: true, baseline: "${FILE}", outputFile: "out.json" }], "default"]`;
const BASELINE = JSON.stringify({ version: 3, files: { "a.test.js": { warn: { "old #": 1 } } } });
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

const RUNNERS = [
  {
    name: "Jest",
    applies: JEST >= 29,
    command: () => [installed("jest/bin/jest.js"), "--watchAll", "--no-watchman", "-i"],
    files: {
      "jest.config.js": `module.exports = { transform: {}, setupFilesAfterEnv: ["mock-console-kit/jest"], ${REPORTERS} };`,
    },
    end: "Ran all test suites",
  },
  {
    name: "Vitest",
    applies: VITEST >= 3.02,
    command: () => [installed("vitest/vitest.mjs"), "--watch"],
    files: { "vitest.config.mjs": `export default { test: { globals: true, ${REPORTERS} } };` },
    end: "for file changes",
    lastLine: /(PASS|FAIL) +(Waiting|Tests failed)/,
  },
];

for (const { name, applies, command, files, end, lastLine } of RUNNERS) {
  when(applies && process.env.SLOW_TESTS)(`watch mode on ${name}`, () => {
    let child;
    afterEach(() => child.kill());

    function watch(env) {
      const project = new Project({ ...files, ...warns("old"), [FILE]: BASELINE });
      child = spawn(NODE, command(), {
        cwd: project.dir,
        env: { PATH: process.env.PATH, NO_COLOR: "1", ...env },
      });
      let output = "";
      for (const stream of [child.stdout, child.stderr])
        stream.on("data", (text) => (output += text));
      const runs = () => output.split(end).slice(0, -1);

      /** Makes a change, and returns the first run after it that shows this text. */
      async function until(text, change = {}) {
        const before = runs().length;
        for (let waits = 0; waits < 600 && child.exitCode === null; waits++) {
          // A change may come before the runner has begun to watch.
          if (waits % 50 === 0) project.write(change);
          await pause(100);
          const found = runs().find((one, index) => index >= before && one.includes(text));
          if (found) return found;
        }
        throw new Error(`No run showed "${text}":\n${output}`);
      }
      return { project, runs, until };
    }

    test("judges each run by itself, and outlives a merge conflict", async () => {
      const { until } = watch();
      const outputs = [
        await until("WARN 1 old"),
        await until("WARN 2 old", warns("old", "old")),
        await until("has merge conflict markers", { [FILE]: "<<<<<<< HEAD", ...warns("old") }),
        await until("Fewer than the baseline allows", { [FILE]: BASELINE, ...warns() }),
      ];
      expect(outputs.map((text) => text.includes("FAILED"))).toEqual([false, true, true, false]);
      if (lastLine)
        expect(outputs.map((text) => lastLine.exec(text)[1])).toEqual([
          "PASS",
          "FAIL",
          "FAIL",
          "PASS",
        ]);
    });

    test("follows each change with update, and then comes to rest", async () => {
      const { project, runs, until } = watch({ MOCK_CONSOLE_BASELINE: "update" });
      await until("0 up, 0 down");
      await until("1 up, 1 down", warns("fresh"));
      // The files that a run has changed start two more at most.
      const most = runs().length + 3;
      for (let seen = 0; seen < runs().length && seen <= most; await pause(4000))
        seen = runs().length;
      expect(runs().length).toBeLessThanOrEqual(most);
      expect(JSON.parse(project.read(FILE)).files).toEqual({
        "a.test.js": { warn: { "fresh #": 1 } },
      });
    });
  });
}

when(VITEST >= 3.02 && versionOf("typescript") && process.env.SLOW_TESTS, test)(
  "Vitest's type tests are not files whose console was missed",
  async () => {
    const project = new Project({
      ...warns("old"),
      [FILE]: BASELINE,
      "b.test-d.ts": `import { expectTypeOf, test } from "vitest"; test("types", () => { expectTypeOf(1).toBeNumber(); });`,
      "tsconfig.json": `{ "compilerOptions": { "skipLibCheck": true, "types": [], "module": "preserve" }, "files": ["b.test-d.ts"] }`,
    });
    const env = { PATH: `${installed("typescript/bin")}:${process.env.PATH}` };
    const { code, output } = await project.vitest({
      config: REPORTERS,
      args: ["--typecheck"],
      env,
    });
    expect([code, output]).toEqual([0, expect.stringMatching(/Test Files +2 passed/)]);
  },
);
