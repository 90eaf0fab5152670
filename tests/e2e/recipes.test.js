const fs = require("node:fs");
const { join } = require("node:path");
const { ROOT } = require("../support/pack");
const { installed, Project, versionOf, when } = require("../support/project");

const page = fs.readFileSync(join(ROOT, "docs/recipes.md"), "utf8");
const recipe = (heading) => /```js\n([^]*?)```/.exec(page.split(`## ${heading}\n`)[1])[1];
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

test("Strict only in CI", async () => {
  const source = `test("warns", () => { console.warn("x"); });`;
  const codeWith = async (env) => (await run(recipe("Strict only in CI"), source, { env })).code;
  expect([await codeWith({}), await codeWith({ CI: "1" })]).toEqual([0, 1]);
});
