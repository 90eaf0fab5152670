// A real pnpm workspace, in which this package resolves one copy of the runner and another one runs.
const fs = require("node:fs");
const { installed, Project, versionOf, when } = require("../support/project");

const TESTS = `
  test("mocks", () => { mockConsole("error"); console.error("expected"); });
  test("logs", () => { console.error("surprise"); });
  test("counts its assertions", () => { expect.assertions(2); expect(console).toHaveLoggedNothing(); });
  test("is quiet", () => {});`;

const VITEST = {
  command: ["vitest/vitest.mjs", "run"],
  files: {
    "setup.mjs": `import { watchConsole } from "mock-console-kit/vitest"; watchConsole();`,
    "app/vitest.config.mjs": `export default { test: { setupFiles: ["../setup.mjs"], reporters: ["mock-console-kit/reporter", "json"] } };`,
    "app/a.test.js": `import { expect, test } from "vitest"; import mockConsole from "mock-console-kit"; ${TESTS}`,
  },
};

const JEST = {
  command: ["jest/bin/jest.js", "--json"],
  files: {
    "setup.js": `require("mock-console-kit/jest").watchConsole();`,
    "app/jest.config.js": `module.exports = { setupFilesAfterEnv: ["../setup.js"], reporters: ["mock-console-kit/reporter"] };`,
    "app/a.test.js": `const mockConsole = require("mock-console-kit"); ${TESTS}`,
  },
};

when(versionOf("pnpm"), test.concurrent).each([
  ["vitest", "4", "4", VITEST],
  ["vitest", "3.2", "3.2", VITEST],
  ["jest", "29", "30", JEST],
])("beside %s %s, the watch follows the %s that is running", async (name, ours, running, how) => {
  // pnpm makes a copy of a package for each set of peers.
  const manifest = (runner, node, more) =>
    JSON.stringify({ devDependencies: { [name]: runner, "@types/node": node, ...more } });
  const project = new Project({
    "pnpm-workspace.yaml": "packages: [app]",
    "package.json": manifest(ours, "20", { "mock-console-kit": `file:${process.env.TARBALL}` }),
    "app/package.json": manifest(running, "22"),
    ...how.files,
  });
  const install = await project.node([
    installed("pnpm/bin/pnpm.cjs"),
    "install",
    "--ignore-scripts",
  ]);
  expect(install).toMatchObject({ code: 0 });
  const [root, app] = [".", "app"].map((folder) =>
    fs.realpathSync(project.path(`${folder}/node_modules/${name}`)),
  );
  expect(root).not.toBe(app);

  const [program, ...args] = how.command;
  const run = await project.withResults(
    [project.path(`app/node_modules/${program}`), ...args, "--outputFile=../result.json"],
    { cwd: project.path("app") },
  );
  expect(run.tests.map(({ status }) => status)).toEqual(["passed", "failed", "failed", "passed"]);
  expect(run.test("logs").message).toContain("error  surprise");
  expect(run.test("counts its assertions").message).toMatch(/assertions/);
});
