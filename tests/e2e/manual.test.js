const fs = require("node:fs");
const { join } = require("node:path");
const { ROOT } = require("../support/pack");
const { installed, Project } = require("../support/project");

const read = (path) => fs.readFileSync(join(ROOT, path), "utf8");
const blocks = (path, language) =>
  [...read(path).matchAll(new RegExp(`^( *)\`\`\`${language}\n([^]*?)^ *\`\`\``, "gm"))].map(
    ([, , body]) => body,
  );
const withoutIndent = (text) => text.replace(/^ +/gm, "");
const jestIn = (project, env) =>
  project.node([installed("jest/bin/jest.js"), "--reporters=default"], { env });

// Each of the README's examples starts with its file's name.
const files = Object.fromEntries(
  blocks("README.md", "js").map((body) => [/^\/\/ (\S+)/.exec(body)[1], body]),
);

test("the README's first example passes and fails as it says", async () => {
  const { output } = await jestIn(new Project(files));
  expect(output).toContain("1 failed, 1 passed, 2 total");
  expect(withoutIndent(output)).toContain(withoutIndent(blocks("README.md", "text")[0]));
});

test("the README's watch excuses its rule, and fails as the manual shows", async () => {
  const { output } = await jestIn(
    new Project({
      "setup.js": files["setup.js"],
      "jest.config.js": files["jest.config.js"].replace("mock-console-kit/jest", "./setup.js"),
      "src/coupon.js": `${"\n".repeat(7)}  console.warn("Coupon has expired");`,
      "a.test.js": `test("a", () => { console.warn("x is deprecated"); }); test("b", () => { require("./src/coupon"); });`,
    }),
  );
  expect(output).toContain("1 failed, 1 passed, 2 total");
  expect(withoutIndent(output)).toContain(withoutIndent(blocks("docs/watch.md", "text")[0]));
});

test("the demo is green, and prints only the unexpected warning, with the user's line", async () => {
  const project = new Project({});
  fs.cpSync(join(ROOT, "examples/react-app"), project.dir, { recursive: true });
  const { code, output } = await jestIn(project);
  expect(output).toMatch(/You provided a `value` prop[^]*> \d+ \| +render\(<Coupon/);
  expect(output).not.toMatch(/Each child in a list|cannot be a descendant|total shown/);
  expect([code, output]).toEqual([0, expect.stringContaining("5 passed, 5 total")]);
});

test("the route example runs", async () => {
  const { output } = await new Project({ "route.mjs": read("examples/route.mjs") }).node([
    "route.mjs",
  ]);
  expect(output).toBe(
    "[INFO] charging 12 € with { apiKey: '[REDACTED]' } (req: r-17)\nThe memory console kept 1 call.\n",
  );
});
