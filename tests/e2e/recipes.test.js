const { launchOptions } = require("../support/chromium");
const { filesOf, snippets } = require("../support/manual");
const { installed, Project, versionOf, when } = require("../support/project");

const blocks = (heading) => snippets("docs/recipes.md", heading);
const recipe = (heading) => blocks(heading)[0].code;
const REACT = recipe("React with Testing Library");
const JSDOM = `testEnvironment: "jsdom"`;

const run = (setup, source, options) =>
  new Project({ "setup.js": setup, "a.test.js": source }).jest({
    setup: ["./setup.js"],
    ...options,
  });

const withOwnConfig = (heading, files) =>
  new Project({ "jest.config.js": recipe(heading), "setup.js": REACT, ...files }).withResults([
    installed("jest/bin/jest.js"),
    "--json",
    "--outputFile=result.json",
  ]);

function expectOneFailure(result, ...texts) {
  expect(result.test("is quiet").errors).toEqual([]);
  for (const text of texts) expect(result.test("warns").message).toContain(text);
}

when(versionOf("@testing-library/react"), test)("React with Testing Library", async () => {
  const source = `const { createElement: h } = require("react"), { render } = require("@testing-library/react");
    const Field = () => h("input", { value: "x" });
    test("is quiet", () => { render(h("p")); });
    test("warns", () => { render(h(Field)); });`;
  expectOneFailure(
    await run(REACT, source, { config: JSDOM }),
    "without an `onChange`",
    "logged at a.test.js:2:",
  );
});

when(versionOf("next"), test)("Next", async () => {
  const result = await withOwnConfig("Next", {
    "pages/index.jsx": `import Link from "next/link";
      export const Menu = () => <Link href="/shop">Shop</Link>;
      export default function Home() { return <input value="x" />; }`,
    "a.test.jsx": `import { render } from "@testing-library/react"; import Home, { Menu } from "./pages";
      test("is quiet", () => { render(<Menu />); });
      test("warns", () => { render(<Home />); });`,
  });
  expectOneFailure(result, "without an `onChange`", "logged at pages/index.jsx:3:");
});

when(versionOf("vue"), test)("Vue", async () => {
  const source = `const { createApp, h, resolveComponent } = require("vue");
    const mount = (name) => createApp({ render: () => h(resolveComponent(name)) }).mount(document.createElement("div"));
    test("is quiet", () => { mount("router-link"); });
    test("warns", () => { mount("price-tag"); });`;
  const config = `${JSDOM}, testEnvironmentOptions: { customExportConditions: ["node"] }`;
  expectOneFailure(
    await run(recipe("Vue"), source, { config }),
    "[Vue warn]: Failed to resolve component: price-tag",
  );
});

when(versionOf("@nestjs/common"), test)("Nest", async () => {
  const source = `const { Logger } = require("@nestjs/common");
    test("is quiet", () => { Logger.log("sta" + "rted"); });
    test("warns", () => { Logger.error("no database"); });`;
  const result = await run(recipe("Nest"), source);
  expectOneFailure(result, "ERROR no database");
  expect(result.count("started")).toBe(0);
});

when(versionOf("react-native"), test)("React Native", async () => {
  const result = await withOwnConfig("React Native", {
    "babel.config.js": `module.exports = { presets: ["module:@react-native/babel-preset"] };`,
    "a.test.js": `import { Text, View } from "react-native"; import { act, create } from "react-test-renderer";
      const List = () => <View>{["a", "b"].map((name) => <Text>{name}</Text>)}</View>;
      test("is quiet", async () => { await act(async () => { create(<Text>a</Text>); }); }, 60000);
      test("warns", async () => { await act(async () => { create(<List />); }); }, 60000);`,
  });
  expectOneFailure(result, 'unique "key" prop', "logged at a.test.js:2:");
});

const ANGULAR_APP = {
  "tsconfig.json": JSON.stringify({
    compilerOptions: {
      strict: true,
      skipLibCheck: true,
      isolatedModules: true,
      experimentalDecorators: true,
      target: "es2022",
      module: "preserve",
    },
  }),
  "src/list.ts": `import { Component, input } from "@angular/core";
    @Component({ selector: "app-list", template: "@for (name of names(); track name) { <p>{{ name }}</p> }" })
    export class List { names = input<string[]>([]); }`,
  // Two files, since Angular's Vitest shares its modules between them.
  ...Object.fromEntries(
    ["warns", "warns again"].map((title, index) => [
      `src/list-${index}.spec.ts`,
      `import { TestBed } from "@angular/core/testing"; import { List } from "./list";
      function show(names: string[]) {
        const fixture = TestBed.createComponent(List);
        fixture.componentRef.setInput("names", names);
        fixture.detectChanges();
      }
      it("is quiet", () => show(["a", "b"]));
      it("${title}", () => show(["a", "a"]));`,
    ]),
  ),
};

function expectAngularFailures(result, place) {
  expectOneFailure(result, "NG0955");
  for (const title of ["warns", "warns again"]) expect(result.test(title).message).toMatch(place);
  expect(result.passed).toBe(2);
}

async function ngTest(...args) {
  const [, target] = blocks("Angular");
  const build = {
    builder: "@angular/build:application",
    options: { browser: "src/list.ts", tsConfig: "tsconfig.json" },
    configurations: { development: { optimization: false, sourceMap: true } },
  };
  const project = new Project({
    ...ANGULAR_APP,
    ...filesOf(blocks("Angular")),
    "tsconfig.spec.json": JSON.stringify({
      extends: "./tsconfig.json",
      compilerOptions: { types: ["vitest/globals"] },
      include: ["src/**/*.spec.ts", "src/console-setup.ts"],
    }),
    "angular.json": JSON.stringify({
      version: 1,
      cli: { analytics: false, cache: { enabled: false } },
      projects: {
        shop: {
          projectType: "application",
          root: "",
          sourceRoot: "src",
          architect: { build, test: JSON.parse(target.code) },
        },
      },
    }),
  });
  const result = await project.withResults(
    [
      installed("@angular/cli/bin/ng.js"),
      "test",
      "--no-watch",
      "--reporters=json",
      "--output-file=result.json",
      ...args,
    ],
    { env: { NG_CLI_ANALYTICS: "false", NG_DISABLE_VERSION_CHECK: "1" } },
  );
  expectAngularFailures(result, /logged at src\/list\.ts:2:/);
}

when(versionOf("@angular/build"), test)("Angular", () => ngTest());
// There a setup file runs once for all the test files.
when(versionOf("@angular/build"), test)("Angular with coverage", () => ngTest("--coverage"));

when(versionOf("jest-preset-angular"), test)("Angular with Jest", async () => {
  const project = new Project({
    ...ANGULAR_APP,
    ...filesOf(blocks("Angular with Jest")),
    "tsconfig.spec.json": JSON.stringify({
      extends: "./tsconfig.json",
      compilerOptions: { module: "commonjs", types: ["jest"] },
    }),
  });
  const result = await project.withResults([
    installed("jest/bin/jest.js"),
    "-i",
    "--json",
    "--outputFile=result.json",
  ]);
  // The template's own frame is at ng:///List.js.
  expectAngularFailures(result, /logged at src\/list-\d\.spec\.ts:5:/);
});

when(versionOf("@storybook/addon-vitest"), test)("Storybook", async () => {
  const files = filesOf(blocks("Storybook"));
  const project = new Project({
    ...files,
    "vitest.config.mts": files["vitest.config.mts"].replace(
      "playwright(),",
      `playwright({ launchOptions: ${JSON.stringify(launchOptions())} }), api: { host: "127.0.0.1" },`,
    ),
    // Vite serves files from the workspace alone, and the packages are above the project.
    "../pnpm-workspace.yaml": "",
    ".storybook/main.mjs": `export default {
      stories: ["../*.stories.jsx"],
      framework: "@storybook/react-vite",
      addons: ["@storybook/addon-vitest"],
      core: { disableTelemetry: true, disableWhatsNewNotifications: true },
    };`,
    "field.stories.jsx": `export default { component: (props) => <input {...props} /> };
      export const Quiet = { name: "is quiet", args: { defaultValue: "x" } };
      export const Warns = { name: "warns", args: { value: "x" } };
      export const Plays = { name: "plays", play: () => console.warn("no coupon") };`,
  });
  const result = await project.withResults(
    [installed("vitest/vitest.mjs"), "run", "--reporter=json", "--outputFile=result.json"],
    { env: { STORYBOOK_DISABLE_TELEMETRY: "1" } },
  );
  expectOneFailure(result, "without an `onChange`");
  expect(result.test("plays").message).toMatch(/no coupon\n +logged at field\.stories\.jsx:4:/);
});

test("Strict only in CI", async () => {
  const source = `test("warns", () => { console.warn("x"); });`;
  const codeWith = async (env) => (await run(recipe("Strict only in CI"), source, { env })).code;
  expect([await codeWith({}), await codeWith({ CI: "1" })]).toEqual([0, 1]);
});
