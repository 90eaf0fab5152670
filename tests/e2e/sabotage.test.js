// A future runner, simulated: a copy of today's, in which one of the private names that we rely on
// is another. The watch must then be right, or refuse loudly. It is slow, so only the matrix runs it.
const fs = require("node:fs");
const { join } = require("node:path");
const { ROOT } = require("../support/pack");
const { installed, Project, versionOf, when } = require("../support/project");

const KNOWN = "known noise";
const entry = (count) => ({ warn: { [KNOWN]: count } });

// Each file has one fault that only the watch can see, and each would hide in a different way.
const NOISY = {
  test: `it("logs", () => { console.error("surprise"); });`,
  import: `console.error("surprise"); it("is quiet", () => {});`,
  "after-all": `it("is quiet", () => {}); afterAll(() => { console.error("surprise"); });`,
  "after-mock": `it("mocks", () => { mockConsole("error"); }); it("logs", () => { console.error("surprise"); });`,
  "after-describe": `describe("d", () => { beforeAll(() => { mockConsole("error"); }); it("is quiet", () => {}); });
    it("logs", () => { console.error("surprise"); });`,
};

const warns = `() => { console.warn("${KNOWN}"); }`;
const BASELINED = {
  "known.test.js": `it("warns", ${warns}); it.skip("is skipped", ${warns}); afterAll(${warns});`,
  "other.test.js": `it("warns", ${warns});`,
};

const RUNNERS = {
  jest: {
    packages: /^(jest|jest-.*|@jest|expect|babel-jest)$/,
    setup: (options) => `globalThis.mockConsole = require("mock-console-kit");
      require("mock-console-kit/jest").watchConsole(${options});`,
    run: (project, setup, { reporter, ...options }) =>
      project.jest({
        setup,
        config: reporter && `reporters: [${reporter}, "default"]`,
        ...options,
      }),
  },
  vitest: {
    packages: /^(vitest|@vitest|vite-node)$/,
    // What a public API stands in for.
    notOurs: { onFinished: { in: ["@vitest/runner"] } },
    setup: (options) => `import mockConsole from "mock-console-kit";
      import { watchConsole } from "mock-console-kit/vitest";
      globalThis.mockConsole = mockConsole; watchConsole(${options});`,
    run: (project, setup, { reporter, ...options }) =>
      project.vitest({
        setup,
        config: `pool: "threads", ${reporter ? `reporters: [${reporter}, "default", "json"]` : ""}`,
        ...options,
      }),
  },
  mocha: {
    packages: /^mocha$/,
    setup: (options) => `globalThis.mockConsole = require("mock-console-kit");
      globalThis.beforeAll = (hook) => before(hook); globalThis.afterAll = (hook) => after(hook);
      require("mock-console-kit/mocha").watchConsole(${options});`,
    run: (project, setup, { files = project.testFiles, ...options }) =>
      project.node(
        [
          project.installed("mocha/bin/mocha.js"),
          ...setup.flatMap((file) => ["-r", file]),
          ...files,
        ],
        options,
      ),
  },
};

/** Gives the project its own copy of the runner, with one name changed. */
function sabotage(project, { packages }, name, { in: where, as = `(?<![\\w$])${name}(?![\\w$])` }) {
  for (const one of fs.readdirSync(installed()).filter((folder) => packages.test(folder)))
    fs.cpSync(installed(one), project.path(`node_modules/${one}`), {
      recursive: true,
      dereference: true,
    });
  const scripts = where
    .map((one) => project.path(`node_modules/${one}`))
    .flatMap((home) => fs.readdirSync(home, { recursive: true }).map((file) => join(home, file)))
    .filter((file) => /\.[cm]?js$/.test(file) && fs.statSync(file).isFile());
  const changed = scripts.filter((file) => {
    const source = fs.readFileSync(file, "utf8");
    const renamed = source.replace(new RegExp(as, "gm"), `${name}Next`);
    if (renamed !== source) fs.writeFileSync(file, renamed);
    return renamed !== source;
  });
  if (!changed.length) throw new Error(`${name} is no longer in ${where}.`);
}

const only = (project, files) => {
  for (const file of project.testFiles) fs.rmSync(project.path(file));
  return project.write(files);
};

for (const [name, runner] of Object.entries(RUNNERS)) {
  const version = versionOf(name);
  const list = join(ROOT, `src/runners/${name}/private-names.json`);
  const names = Object.entries({ ...require(list), ...runner.notOurs }).filter(
    // An older runner will not change, so it is tried only for what the newest has no use for.
    ([, { from = 0, before = Infinity }]) =>
      version >= from && version < before && (process.env.SABOTAGE === "all" || before < Infinity),
  );

  when(process.env.SABOTAGE && names.length)(`a copy of ${name} with another name for`, () => {
    test.concurrent.each(names.length ? names : [["nothing"]])("%s", async (renamed, details) => {
      const project = new Project({ "setup.js": runner.setup("") });
      sabotage(project, runner, renamed, details);
      const run = (options = {}, setup = ["./setup.js"]) => runner.run(project, setup, options);

      // The copy itself must work, or any verdict of ours would look right.
      only(project, { "a.test.js": NOISY.test });
      expect(await run({}, [])).toMatchObject({ code: 0 });

      const files = Object.entries(NOISY).map(([kind, source]) => [`${kind}.test.js`, source]);
      only(project, Object.fromEntries(files));
      const green = [];
      let output = "";
      if (name === "mocha") {
        for (const [file] of files) {
          const result = await run({ files: [file] });
          if (!result.code) green.push(file);
          output += result.output;
        }
      } else {
        const result = await run();
        const passed = (result.json.testResults ?? []).filter(({ status }) => status === "passed");
        green.push(...passed.map((file) => /[\w-]+\.test\.js$/.exec(file.name)[0]));
        if (!result.code) green.push("the run");
        output = result.output;
      }
      const excused = output.includes("uses its public hooks") ? /^after-describe/ : /^$/;
      expect({ silentlyGreen: green.filter((file) => !excused.test(file)), output }).toEqual({
        silentlyGreen: [],
        output: expect.stringMatching(/error {2}surprise|mock-console-kit/),
      });

      const baseline = { "known.test.js": entry(3), "other.test.js": entry(1) };
      only(project, BASELINED).write({
        "setup.js": runner.setup(`{ baseline: "baseline.json" }`),
        "baseline.json": JSON.stringify({ version: 3, files: baseline }),
      });
      const reporter = name === "mocha" ? undefined : `"mock-console-kit/reporter"`;
      await run({ reporter, env: { MOCK_CONSOLE_BASELINE: "prune" } });
      expect(JSON.parse(project.read("baseline.json")).files).toMatchObject(baseline);
    });
  });
}

test.each(["jest", "vitest", "mocha", "node-test"])("each private name of %s is in use", (name) => {
  const sources = ["src/runners", "src/core/intercept", "src/platform"]
    .flatMap((folder) =>
      fs
        .readdirSync(join(ROOT, folder), { recursive: true })
        .map((file) => join(ROOT, folder, file)),
    )
    .filter((file) => file.endsWith(".ts"))
    .map((file) => fs.readFileSync(file, "utf8"))
    .join("\n");
  const names = Object.keys(require(join(ROOT, `src/runners/${name}/private-names.json`)));
  expect(names.filter((one) => !sources.includes(one))).toEqual([]);
});
