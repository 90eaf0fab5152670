import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Refuses imports from the named folders of src/. */
const without = (files, folders) => ({
  files: [`src/${files}/**`],
  rules: {
    "no-restricted-imports": ["error", { patterns: folders.map((folder) => `../${folder}/*`) }],
  },
});

export default defineConfig(
  globalIgnores(["dist", "reports", ".cache", ".stryker-tmp"]),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["**/*.{ts,mts,cts}"], extends: [typescript.configs.recommended] },
  {
    files: ["src/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  without("core", ["*"]),
  without("failure", ["runners", "mock", "matchers", "watch", "reporters", "route"]),
  without("runners", ["mock", "matchers", "watch", "reporters", "route"]),
  without("mock", ["matchers", "watch", "reporters", "route"]),
  without("route", ["failure", "runners", "mock", "matchers", "watch", "reporters"]),
  {
    // An augmentation is an empty interface in a namespace.
    files: ["types/**"],
    rules: { "@typescript-eslint/no-empty-object-type": "off" },
  },
  {
    files: ["tests/**", "examples/**", "examples/**/*.jsx"],
    languageOptions: {
      globals: { ...globals.jest, ...globals.browser },
      parserOptions: { ecmaFeatures: { jsx: true } },
    },
  },
  { files: ["**/*.jsx"] },
);
