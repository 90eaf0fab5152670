module.exports = {
  testEnvironment: "jsdom",
  // Vue offers jsdom its build for browsers, which Jest cannot load.
  testEnvironmentOptions: { customExportConditions: ["node"] },
  transform: {
    "/src/.*\\.jsx?$": [
      "@swc/jest",
      {
        jsc: {
          parser: { syntax: "ecmascript", jsx: true },
          transform: { react: { runtime: "automatic" } },
        },
      },
    ],
  },
};
