// Bundles each file in src/entries as an ES module and as CommonJS. tsc then emits the declarations
// that the hand-written files in types/ pass on.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "rolldown";

const names = readdirSync("src/entries").map((file) => file.replace(".ts", ""));

const common = {
  input: Object.fromEntries(names.map((name) => [name, `src/entries/${name}.ts`])),
  external: [/^node:/, "vitest", "@playwright/test", /trace-mapping$/],
};

// Jest loads every file anew for each test file, so the entries share a few large chunks. The
// first names no Node module and no runner, and is all that /route needs.
const groups = [
  { name: "core", test: /src.(core|platform(?!.require))/ },
  {
    name: "features",
    test: /src.(failure|report.(baseline|shapes|files|tally|batch)|capture|matchers|watch|runners.[\w-]+\.ts|runners.\w+.(globals|state|misloading))/,
  },
];

const output = {
  dir: "dist",
  codeSplitting: { groups },
  minifyInternalExports: false,
  // The declarations carry the documentation.
  comments: { jsdoc: false },
  // Jest 26 does not know the prefix.
  paths: (id) => id.replace("node:", ""),
};

// Under Jest's automock, the chunks that an entry requires would do nothing.
const UNMOCK = `if (typeof jest === "object") jest.deepUnmock(__filename);`;

// `require()` gives the default export itself, with the named exports as its properties.
const CALLABLE = `module.exports = Object.assign(exports.default, exports);
Object.defineProperty(module.exports, "__esModule", { value: true });`;

rmSync("dist", { recursive: true, force: true });
await build([
  // Vite may serve a setup file as it is, and one of this library's dependencies is then no ES module.
  {
    input: "@jridgewell/trace-mapping",
    platform: "neutral",
    output: {
      file: "dist/trace-mapping.mjs",
      banner: ["trace-mapping", "resolve-uri"]
        .map((name) => `/*! ${readFileSync(`node_modules/@jridgewell/${name}/LICENSE`, "utf8")}*/`)
        .join("\n"),
    },
  },
  {
    ...common,
    output: { ...output, entryFileNames: "[name].mjs", chunkFileNames: "esm/[name].mjs" },
  },
  {
    ...common,
    transform: { define: { "import.meta.url": "__filename" } },
    output: {
      ...output,
      format: "cjs",
      exports: "named",
      chunkFileNames: "cjs/[name].js",
      intro: ({ isEntry }) => (isEntry ? UNMOCK : ""),
      outro: ({ isEntry, exports }) => (isEntry && exports.includes("default") ? CALLABLE : ""),
    },
  },
]);

// Jest 26 and 27, and TypeScript's older resolution, ignore `exports` and look for a folder.
for (const name of names.filter((name) => !["index", "setupTestFramework"].includes(name))) {
  const manifest = { main: `../dist/${name}.js`, types: `../types/${name}.d.ts` };
  mkdirSync(name, { recursive: true });
  writeFileSync(`${name}/package.json`, JSON.stringify(manifest));
}
