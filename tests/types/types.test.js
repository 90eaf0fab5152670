const fs = require("node:fs");
const { join } = require("node:path");
const { installed, Project, versionOf, when } = require("../support/project");

const REQUIRE_FORMS = `import mockConsole = require("mock-console-kit");
import failOnConsole = require("mock-console-kit/fail-on-console");
import "mock-console-kit/dist/setupTestFramework";
const restore: mockConsole.RestoreConsole = mockConsole();
const options: failOnConsole.InitOptions = {};
failOnConsole(options);
mockConsole.default("log");`;

when(versionOf("typescript"))("a consumer's types", () => {
  test.each([
    ["jest", "commonjs", { "require-forms.ts": REQUIRE_FORMS }],
    ["jest-globals", "commonjs", {}],
    ["jest-globals", "module", {}],
    ["vitest", "module", {}],
  ])("compile for %s as %s, and refuse misspellings", async (runner, type, extra) => {
    const project = new Project({ "package.json": JSON.stringify({ type }), ...extra });
    for (const folder of ["shared", runner])
      fs.cpSync(join(__dirname, folder), project.dir, { recursive: true });
    const { output } = await project.node([installed("typescript/bin/tsc"), "--listFiles"]);
    // Libraries are checked so that ours is, but only ours is our concern.
    const errors = output.match(/^.*error TS.*/gm) ?? [];
    expect(errors.filter((line) => !/^[^(]*node_modules\/(?!mock-console-kit)/.test(line))).toEqual(
      [],
    );
    expect(output).toContain(`mock-console-kit/types/${runner}.d.`);
  });
});
