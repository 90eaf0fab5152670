// Bundles each file in src/entries as an ES module and as CommonJS. tsc then emits the declarations
// that the hand-written files in types/ pass on.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { defineConfig, type Options } from "tsup";

// A runner loads its setup entry anew for each test file, and pays for each chunk. So only entries
// that are used together share chunks. The root goes with the runner that loads it in that format.
const JEST = ["jest", "jest-globals", "setupTestFramework"];
const VITEST = ["vitest", "vitest-fail-on-console", "fail-on-console"];
const OTHERS = [
  ["mocha", "node-test"],
  ["playwright", "reporter", "filter-reporter", "route"],
];

const ON_DEMAND = ["failure-text", "baseline", "old-shapes"].map((name) => `on-demand/${name}`);

// Under Jest's automock, the chunks that an entry requires would do nothing.
const UNMOCK = `if (typeof jest === "object") jest.deepUnmock(__filename);`;

// `require()` gives the default export itself, with the named exports as its properties.
const CALLABLE = `const callable = exports.default ?? module.exports;
if (typeof callable === "function") {
  module.exports = Object.assign(callable, exports, { default: callable });
  Object.defineProperty(callable, "__esModule", { value: true });
}`;

function finishEntry(name: string): void {
  const path = `dist/${basename(name)}.js`;
  writeFileSync(path, `"use strict";\n${UNMOCK}\n${readFileSync(path, "utf8")}${CALLABLE}\n`);
}

const esm = (names: string[]): Options => ({
  target: "es2022",
  splitting: true,
  silent: true,
  entry: Object.fromEntries(names.map((name) => [basename(name), `src/entries/${name}.ts`])),
  format: "esm",
  external: names.includes("vitest") ? ["#in-browser"] : [],
  esbuildOptions: (options) => void (options.chunkNames = "mock-console-kit-[hash]"),
});

const cjs = (names: string[]): Options => ({
  ...esm(names),
  format: "cjs",
  // A browser takes the ES modules, and older Jests do not know a name such as "#in-browser".
  external: [],
  define: { "import.meta.url": "__filename" },
  // Rollup then makes the chunks CommonJS, and leaves their syntax as it is.
  treeshake: true,
  plugins: [{ name: "entries", buildEnd: () => names.forEach(finishEntry) }],
});

// Vite may serve a setup file as it is, and one of trace-mapping's dependencies is then no ES module.
const licence = (name: string): string =>
  `/*! ${readFileSync(`node_modules/@jridgewell/${name}/LICENSE`, "utf8")}*/`;
const inBrowser: Options = {
  ...esm(["in-browser"]),
  splitting: false,
  external: ["#in-browser", "module"],
  noExternal: [/@jridgewell/],
  platform: "browser",
  banner: { js: ["trace-mapping", "resolve-uri"].map(licence).join("\n") },
};

rmSync("dist", { recursive: true, force: true });

// Jest 26 and 27, and TypeScript's older resolution, ignore `exports` and look for a folder.
for (const name of [JEST.slice(0, 2), VITEST, ...OTHERS].flat()) {
  const manifest = { main: `../dist/${name}.js`, types: `../types/${name}.d.ts` };
  mkdirSync(name, { recursive: true });
  writeFileSync(`${name}/package.json`, JSON.stringify(manifest));
}

export default defineConfig([
  ...[["index", ...JEST], VITEST, ...OTHERS, ON_DEMAND].map(cjs),
  ...[JEST, ["index", ...VITEST], ...OTHERS].map(esm),
  // It exports nothing, and its first line must stay the first.
  { ...cjs(["cli"]), plugins: [] },
  inBrowser,
]);
