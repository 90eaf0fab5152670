// What tsup cannot express: callable CommonJS exports, each runner's matcher types, and real files
// for the Jest versions that ignore `exports`.
import { appendFileSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";

const CALLABLE = {
  index: "index.bundle.js",
  "fail-on-console": "fail-on-console.bundle.js",
  reporter: "reporter.js",
  "filter-reporter": "filter-reporter.js",
};
const AUGMENTATIONS = {
  jest: "jest.d.ts",
  "jest-globals": "jest-globals.d.ts",
  vitest: "vitest.d.mts",
};

function prepend(path, line) {
  writeFileSync(path, `${line}\n${readFileSync(path, "utf8")}`);
}

for (const extension of ["d.ts", "d.mts"]) {
  for (const name of ["index", "route"]) {
    prepend(`dist/${name}.${extension}`, `/// <reference lib="esnext.disposable" />`);
  }
  for (const [name, types] of Object.entries(AUGMENTATIONS)) {
    prepend(`dist/${name}.${extension}`, `/// <reference path="../types/${types}" />`);
  }
}

for (const [name, file] of Object.entries(CALLABLE)) {
  appendFileSync(
    `dist/${file}`,
    `module.exports = Object.assign(module.exports.default, module.exports);
Object.defineProperty(module.exports, "__esModule", { value: true });\n`,
  );

  const declarations = readFileSync(`dist/${name}.d.ts`, "utf8");
  const exported = [...declarations.matchAll(/^export \{(.*)\}/gm)].flatMap(([, list]) =>
    list.split(",").map((item) => item.trim().split(" ").at(-1)),
  );
  const aliases = exported
    .filter((item) => /^[A-Z]/.test(item))
    .map((type) =>
      declarations.includes(`interface ${type}<`)
        ? `  type ${type}<R = void> = api.${type}<R>;`
        : `  type ${type} = api.${type};`,
    );
  renameSync(`dist/${name}.d.ts`, `dist/${name}-api.d.ts`);
  writeFileSync(
    `dist/${name}.d.ts`,
    `import api = require("./${name}-api.js");
declare const main: typeof api.default & typeof api;
declare namespace main {
${aliases.join("\n")}
}
export = main;\n`,
  );
}

writeFileSync("dist/setupTestFramework.js", `module.exports = require("./jest.js");\n`);
writeFileSync("dist/setupTestFramework.d.ts", `export * from "./jest.js";\n`);
for (const name of ["jest", "jest-globals", "route"]) {
  mkdirSync(name, { recursive: true });
  writeFileSync(`${name}/package.json`, `{ "main": "../dist/${name}.js" }\n`);
}
