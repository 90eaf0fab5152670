import { defineConfig, type Options } from "tsup";

const entry = (name: string): string => `src/entries/${name}.ts`;
const entries = (...names: string[]): Record<string, string> =>
  Object.fromEntries(names.map((name) => [name, entry(name)]));

// One file per entry, with no shared chunks: Jest loads each file anew for every test file.
const common: Options = { format: ["cjs", "esm"], target: "es2022", splitting: false };

const HEADING = `// mock-console-kit: an entry's code, run by the loader beside this file.
// Under Jest, the loader drops these two lines.`;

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
  { ...forNode, entry: entries("vitest", "reporter", "filter-reporter"), shims: true },
  { ...forNode, entry: entries("index"), format: "esm" },
  // scripts/write-loaders.mjs puts a loader in front of each of these.
  {
    ...forNode,
    entry: entries("index", "jest", "fail-on-console"),
    format: "cjs",
    outExtension: () => ({ js: ".bundle.js" }),
    banner: { js: HEADING },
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
    entry: {
      ...entries("index", "jest", "fail-on-console", "vitest"),
      ...entries("reporter", "filter-reporter", "route"),
      "jest-globals": entry("jest"),
    },
    format: ["cjs", "esm"],
    dts: { only: true },
  },
]);
