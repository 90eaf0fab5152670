const fs = require("node:fs");
const { tmpdir } = require("node:os");
const { dirname, join } = require("node:path");
const { localFile } = require("../../src/runners/playwright/local-file");

const ADDRESS = "http://127.0.0.1:4000/src/main.ts";
const top = fs.mkdtempSync(join(tmpdir(), "console-kit-"));
afterAll(() => fs.rmSync(top, { recursive: true }));

test.each([
  ["beside the config", "e2e/src/main.ts", true],
  ["above it", "src/main.ts", true],
  ["in a subfolder", "e2e/web/src/main.ts", true],
  ["two folders down", "e2e/apps/web/src/main.ts", true],
  ["three folders down", "e2e/a/b/c/src/main.ts", false],
  ["in a package", "e2e/node_modules/web/src/main.ts", false],
])("a page's source %s, at %s, is shown as a local file: %s", (content, path, isFound) => {
  fs.mkdirSync(dirname(join(top, path)), { recursive: true });
  fs.writeFileSync(join(top, path), content);
  expect(localFile(ADDRESS, content, join(top, "e2e"))).toBe(isFound ? join(top, path) : ADDRESS);
});
