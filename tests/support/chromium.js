const { existsSync } = require("node:fs");
const { delimiter, join } = require("node:path");

function launchOptions() {
  const executablePath =
    process.env.CHROMIUM ??
    process.env.PATH.split(delimiter)
      .map((folder) => join(folder, "chromium"))
      .find(existsSync);
  if (!executablePath) throw new Error("Install Chromium, or set CHROMIUM to its path.");
  return { executablePath, args: ["--disable-quic"] };
}

module.exports = { launchOptions };
