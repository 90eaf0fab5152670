module.exports = {
  testEnvironment: "jsdom",
  setupFilesAfterEnv: ["mock-console-kit/jest"],
  transform: {
    "\\.jsx$": [
      "@swc/jest",
      {
        jsc: {
          parser: { syntax: "ecmascript", jsx: true },
          transform: { react: { runtime: "automatic" } },
        },
      },
    ],
  },
  reporters: ["default"],
};
