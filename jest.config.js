const base = {
  transform: { "\\.ts$": ["@swc/jest", { jsc: { target: "es2022" } }] },
  // The built package loads these parts by their paths in dist.
  moduleNameMapper: { "/platform/on-demand$": "<rootDir>/tests/support/on-demand.js" },
  modulePathIgnorePatterns: ["<rootDir>/.stryker-tmp/", "<rootDir>/.cache/"],
};

// The matrix runs these on each runner, which keeps `npm test` short.
const SLOW = ["<rootDir>/tests/conformance/(baseline-anyhow|differential|flood|hangs)"];

module.exports = {
  testTimeout: 180_000,
  maxWorkers: "100%",
  projects: [
    {
      ...base,
      displayName: "unit",
      testMatch: ["<rootDir>/tests/**/*.test.js"],
      testPathIgnorePatterns: ["<rootDir>/tests/(e2e|conformance|browser|types)/"],
    },
    {
      ...base,
      displayName: "e2e",
      testMatch: ["<rootDir>/tests/(e2e|conformance|types)/*.test.js"],
      testPathIgnorePatterns: process.env.RIG || process.env.SLOW_TESTS ? [] : SLOW,
      globalSetup: "<rootDir>/tests/support/rig-setup.js",
    },
    {
      ...base,
      displayName: "browser",
      testMatch: ["<rootDir>/tests/(browser|conformance)/*.test.js"],
      setupFiles: ["<rootDir>/tests/support/use-browsers.js"],
      globalSetup: "<rootDir>/tests/support/rig-setup.js",
    },
  ],
};
