import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import regexp from "eslint-plugin-regexp";
import globals from "globals";
import typescript from "typescript-eslint";

// The folders of src/, from the bottom up. Each may import only from those before it.
const FOLDERS = [
  "support",
  "platform",
  "core",
  "run",
  "failure",
  "shapes",
  "baseline",
  "mock",
  "matchers",
  "route",
  "report",
  "watch",
  "cli",
  "runners",
  "entries",
];

// Only these may name a Node module, other than for its types.
const ON_NODE = ["platform", "report", "cli", "runners"];

function importRules(folder) {
  const later = FOLDERS.slice(FOLDERS.indexOf(folder) + 1).join("|");
  const upward = { regex: `^(\\.\\./)+(${later})/`, message: "Import toward support/." };
  const node = { regex: "^node:", allowTypeImports: true, message: "Go through platform/." };
  const outside = { regex: "^\\.\\./", message: "support imports nothing else." };
  const patterns = [
    folder === "support" ? outside : upward,
    ...(ON_NODE.includes(folder) ? [] : [node]),
  ];
  return {
    files: [`src/${folder}/**`],
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
  };
}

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
  {
    // Our RegExps read users' messages, which can be of any length.
    files: ["src/**/*.ts"],
    plugins: { regexp },
    rules: {
      "regexp/no-super-linear-backtracking": "error",
      "regexp/no-super-linear-move": "error",
    },
  },
  {
    // Frozen: stored baselines hold what these return.
    files: ["src/shapes/old/**"],
    rules: { "regexp/no-super-linear-move": "off" },
  },
  FOLDERS.map(importRules),
  {
    // An augmentation is an empty interface in a namespace, and only a reference can bring one in.
    files: ["types/**"],
    rules: {
      "@typescript-eslint/no-empty-object-type": "off",
      "@typescript-eslint/triple-slash-reference": "off",
    },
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
