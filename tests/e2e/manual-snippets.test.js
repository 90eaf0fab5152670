// Each block of JavaScript or TypeScript in the manual is a whole file, and is checked here.
// One that cannot be has the line <!-- fragment --> above it.
const fs = require("node:fs");
const { dirname, join, posix } = require("node:path");
const { PAGES, read, snippets, withoutBlocks } = require("../support/manual");
const { ROOT } = require("../support/pack");
const { installed, Project } = require("../support/project");

const blocks = PAGES.flatMap((page) => snippets(page)).filter(({ isFragment }) => !isFragment);
const inLanguage = (...names) => blocks.filter(({ language }) => names.includes(language));

/** Each in a folder that is named for its place, so that an error leads back to the page. */
const programs = inLanguage("js", "ts").map((block) => ({
  ...block,
  path: `${block.place.replace(/\W/g, "-")}/snippet.${block.language}`,
}));

// The checkout lacks these. recipes.test.js runs their snippets in rigs that have them.
const FRAMEWORKS = ["next/jest", "@storybook/*", "jest-preset-angular/*"];

// Jest cannot load these, so here they are only compiled. The tests of the README, the adoption
// guide and the recipes run theirs on their own runners.
const NOT_FOR_JEST =
  /"(vitest|@playwright|next|@storybook|jest-preset-angular|mock-console-kit\/(vitest|playwright|mocha|node-test))\b/;

test("each block is in a language that is checked, or is a command or output", () => {
  const known = inLanguage("js", "ts", "json", "sh", "text");
  expect(blocks.filter((block) => !known.includes(block)).map(({ place }) => place)).toEqual([]);
});

test.each(inLanguage("json"))("$place is JSON", ({ code }) => {
  expect(JSON.parse(code)).toBeInstanceOf(Object);
});

test("the scripts that the manual names exist", () => {
  const named = PAGES.flatMap((page) => read(page).match(/(?<=npm run )[\w:]+/g) ?? []);
  expect(Object.keys(JSON.parse(read("package.json")).scripts)).toEqual(
    expect.arrayContaining(named),
  );
});

test("the snippets compile", async () => {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    checkJs: true,
    skipLibCheck: true,
    target: "es2022",
    module: "preserve",
    moduleDetection: "force",
    types: ["node", "jest", "mock-console-kit/jest"],
  };
  const project = new Project({
    ...Object.fromEntries(programs.map(({ path, code }) => [path, code])),
    "frameworks.d.ts": FRAMEWORKS.map((name) => `declare module "${name}";`).join("\n"),
    "tsconfig.json": JSON.stringify({ compilerOptions }),
  });
  const { output } = await project.node([installed("typescript/bin/tsc"), "--listFiles"]);
  expect(output.match(/^.*error TS.*/gm) ?? []).toEqual([]);
  expect(programs.filter(({ path }) => !output.includes(path))).toEqual([]);
});

test("the snippets run", async () => {
  const runnable = programs.filter(({ code }) => !NOT_FOR_JEST.test(code));
  // A setup file or a program passes if it loads, and a config if our reporters take its options.
  const loads = `test("loads", () => {
    for (const [name, options] of (module.exports.reporters ?? []).filter(Array.isArray))
      new (require(name))({ rootDir: process.cwd(), reporters: [["default", {}]] }, options);
  });`;
  const asTest = (code) => (/^test\(/m.test(code) ? code : code + loads);
  const project = new Project({
    ...Object.fromEntries(runnable.map(({ path, code }) => [path, asTest(code)])),
    "console-baseline.json": `{ "version": 2, "files": {} }`,
  });
  const run = await project.jest({
    setup: ["mock-console-kit/jest"],
    config: `testRegex: "snippet", moduleFileExtensions: ["js", "ts", "json"],
      transform: { "/snippet": ["@swc/jest", { jsc: { target: "es2022" } }] }`,
  });
  expect(run.failures).toEqual([]);
  expect([run.code, run.json.numPassedTestSuites]).toEqual([0, runnable.length]);
});

describe("links", () => {
  const anchorsOf = (page) =>
    withoutBlocks(page)
      .match(/(?<=^#+ ).*/gm)
      .map((heading) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
  const linksOf = (page) =>
    (withoutBlocks(page).match(/(?<=\]\()(?!https?:)[^)\s]+(?=\))/g) ?? []).map((link) => {
      const [path, anchor] = link.split("#");
      return { link, anchor, target: path ? posix.join(dirname(page), path) : page };
    });

  test.each(PAGES)("in %s lead to a file, and to a heading in it", (page) => {
    const broken = linksOf(page).filter(
      ({ target, anchor }) =>
        !fs.existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor)),
    );
    expect(broken.map(({ link }) => link)).toEqual([]);
  });

  test("in the README lead to each page", () => {
    const targets = linksOf("README.md").map(({ target }) => target);
    expect(targets).toEqual(expect.arrayContaining(PAGES.slice(1)));
  });
});
