// Writes the small files that stand in front of the bundles which Jest loads for every test file.
import { readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

// Each entry's bundle, and what its ES module exports where that is no bundle of its own.
const WATCH = "export const { watchConsole } = module.exports;";
const ENTRIES = {
  index: { bundle: "index" },
  jest: { bundle: "jest", esm: WATCH },
  "jest-globals": { bundle: "jest", esm: WATCH },
  "fail-on-console": { bundle: "fail-on-console", esm: "export default module.exports;" },
};

// An ES module holds the loader itself: a moduleNameMapper could send "./jest.js" back to it.
const COMMONJS = `import { createRequire } from "module";
import { dirname } from "path";
import { fileURLToPath } from "url";
const require = createRequire(import.meta.url);
const __dirname = dirname(fileURLToPath(import.meta.url));
const module = { exports: {} };`;

for (const [name, { bundle, esm }] of Object.entries(ENTRIES)) {
  const path = `./${bundle}.bundle.js`;
  const outfile = `dist/${name}.js`;
  buildSync({
    entryPoints: ["src/entries/loader.ts"],
    outfile,
    bundle: true,
    platform: "node",
    target: "es2022",
    define: { BUNDLE: JSON.stringify(path) },
    external: [path, "@jest/globals"],
  });
  if (esm) writeFileSync(`dist/${name}.mjs`, [COMMONJS, readFileSync(outfile), esm, ""].join("\n"));
}
