const { DEV_PORT = 4180, BUILD_PORT = 4181 } = process.env;

const serve = (command, port) => ({
  command: `${command} --port ${port}`,
  url: `http://127.0.0.1:${port}`,
  // Playwright would kill Vite, whose lock file may then refuse the next run.
  gracefulShutdown: { signal: "SIGTERM", timeout: 10_000 },
});

const SERVERS = {
  dev: serve("vite", DEV_PORT),
  build: serve("vite build && vite preview", BUILD_PORT),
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
