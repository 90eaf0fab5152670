const fs = require("node:fs");
const { join } = require("node:path");
const { filesOf, read, snippets } = require("../support/manual");
const { ROOT } = require("../support/pack");
const { installed, Project } = require("../support/project");

const withoutIndent = (text) => text.replace(/^ +/gm, "");
const outputIn = (page) =>
  withoutIndent(snippets(page).find(({ language }) => language === "text").code);
const vitestIn = (files) => new Project(files).node([installed("vitest/vitest.mjs"), "run"]);
const SETUP = filesOf(snippets("README.md", "Setup"));

test("the README's first example passes and fails as it says", async () => {
  const { output } = await vitestIn(filesOf(snippets("README.md")));
  expect(output).toContain("1 failed | 2 passed (3)");
  expect(withoutIndent(output)).toContain(outputIn("README.md"));
});

test("the README's watch allows its rule's message, and fails as the manual shows", async () => {
  const { output } = await vitestIn({
    "vitest.config.mts": SETUP["vitest.config.mts"].replace(
      "mock-console-kit/vitest",
      "./console-setup.ts",
    ),
    ...filesOf(snippets("README.md", "Watch a whole suite")),
    "src/coupon.js": `export function redeem() {${"\n".repeat(7)}  console.warn("Coupon has expired"); }`,
    "a.test.js": `import { test } from "vitest"; import { redeem } from "./src/coupon";
      test("a", () => { console.warn("x is deprecated"); }); test("b", () => { redeem(); });`,
  });
  expect(output).toContain("1 failed | 1 passed (2)");
  expect(withoutIndent(output)).toContain(outputIn("docs/watch.md"));
});

test("the demo is green, and prints only the unexpected warning, with the user's line", async () => {
  const project = new Project({});
  fs.cpSync(join(ROOT, "examples/react-app"), project.dir, { recursive: true });
  const { code, output } = await project.node([installed("jest/bin/jest.js")]);
  expect(output).toMatch(/You provided a `value` prop[^]*> \d+ \| +render\(<Coupon/);
  expect(output).not.toMatch(/Each child in a list|cannot be a descendant|total shown/);
  expect([code, output]).toEqual([0, expect.stringContaining("5 passed, 5 total")]);
});

test.each([
  ["first", undefined],
  ["redaction", "3. Decorate, then redact"],
])("the route page's %s example prints what it shows", async (_, heading) => {
  const [program, printed] = snippets("docs/route.md", heading);
  const run = await new Project({ "a.mjs": program.code }).node(["a.mjs"]);
  expect(run).toEqual({ code: 0, output: printed.code });
});

test("the route example runs", async () => {
  const { output } = await new Project({ "route.mjs": read("examples/route.mjs") }).node([
    "route.mjs",
  ]);
  expect(output).toBe(
    "[INFO] charging 12 € with { apiKey: '[REDACTED]' } (req: r-17)\nThe memory console kept 1 call.\n",
  );
});
