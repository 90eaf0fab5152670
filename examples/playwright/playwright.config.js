const port = Number(process.env.PORT ?? 4180);

const SERVERS = {
  dev: { command: `vite --port ${port}`, url: `http://127.0.0.1:${port}` },
  build: {
    command: `vite build && vite preview --port ${port + 1}`,
    url: `http://127.0.0.1:${port + 1}`,
  },
};

module.exports = {
  reporter: [
    ["list"],
    ["html", { open: "never" }],
    [require.resolve("mock-console-kit/reporter"), { groupRepeats: true }],
  ],
  webServer: Object.values(SERVERS),
  projects: Object.entries(SERVERS).map(([name, { url }]) => ({ name, use: { baseURL: url } })),
  use: {
    launchOptions: { executablePath: process.env.CHROMIUM },
    watchConsole: {
      baseline: "console-baseline.json",
      ignoreFrames: ["src/logger.js"],
      rules: [{ match: { from: "/vendor/" }, group: "Third-party scripts" }],
    },
  },
};
