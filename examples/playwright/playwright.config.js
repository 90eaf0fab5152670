const port = Number(process.env.PORT ?? 4180);

module.exports = {
  reporter: [
    ["list"],
    ["html", { open: "never" }],
    [require.resolve("mock-console-kit/reporter"), { groupRepeats: true }],
  ],
  webServer: {
    command: "node server.js",
    env: { PORT: String(port) },
    url: `http://127.0.0.1:${port}`,
  },
  use: {
    baseURL: `http://127.0.0.1:${port}`,
    launchOptions: { executablePath: process.env.CHROMIUM },
    watchConsole: { rules: [{ match: { from: "/vendor/" }, group: "Third-party scripts" }] },
  },
};
