import { defineConfig, type Options } from "tsup";

const entry = (name: string): string => `src/entries/${name}.ts`;
const entries = (...names: string[]): Record<string, string> =>
  Object.fromEntries(names.map((name) => [name, entry(name)]));

// One file per entry, with no shared chunks: Jest loads each file anew for every test file.
const common: Options = { format: ["cjs", "esm"], target: "es2022", splitting: false };

const setup = { ...entries("jest", "fail-on-console"), "jest-globals": entry("jest") };
const others = entries("index", "vitest", "reporter", "filter-reporter");

const REQUIRE = `import { createRequire as __createRequire } from "module";
const require = __createRequire(import.meta.url);`;

// Shortened to keep the browser build within 10 kB. None is read by users, or by another copy of
// the package through shared state.
const ROUTE_INTERNALS =
  `cached.* testGroups fileGroup counters timers startedAt labels parents? advance
  setGroup receiver redirect send properties reentry drops decorate redactor destination reported
  step suspended prepare prepareSilent withNamedLevel report knows deliver normalise excluded patched
  logger winston inside options needsContext readsStack matches patch(es)?
  handle face pass remove live object fields records pattern`.split(/\s+/);

const forNode: Options = {
  ...common,
  external: ["@jest/globals"],
  banner: ({ format }) => (format === "esm" ? { js: REQUIRE } : {}),
};

export default defineConfig([
  { ...forNode, entry: others, shims: true },
  // Compiling is most of what these cost in each test file.
  {
    ...forNode,
    entry: setup,
    minify: true,
    esbuildOptions: (options) => (options.lineLimit = 120),
  },
  { ...common, entry: entries("route"), platform: "neutral" },
  {
    ...common,
    entry: { "route.browser": entry("route") },
    format: "esm",
    platform: "neutral",
    minifySyntax: true,
    esbuildOptions(options) {
      options.resolveExtensions = [".browser.ts", ".ts"];
      options.mangleProps = new RegExp(`^(${ROUTE_INTERNALS.join("|")})$`);
    },
  },
  {
    entry: { ...setup, ...others, ...entries("route") },
    format: ["cjs", "esm"],
    dts: { only: true },
  },
]);
