const { posix, win32 } = require("node:path");
const { normalPath, pathOfFile, pathWithin } = require("../../src/platform/paths");

test.each([
  [win32.join("c:", "app", "a.js"), "C:/app/a.js"],
  [JSON.stringify(win32.join("C:", "app", "a.js")).slice(1, -1), "C:/app/a.js"],
  ["file:///c:/app/a.js", "C:/app/a.js"],
  ["file:///app/a.js", "/app/a.js"],
  [win32.join("src", "a.js"), "src/a.js"],
  ["a:b", "a:b"],
])("%s is spelt %s", (path, normal) => {
  expect(normalPath(path)).toBe(normal);
});

test.each([
  [win32.join("C:", "my app", "100%.js"), "C:/my app/100%.js"],
  [win32.join("\\\\host\\share", "a.js"), "//host/share/a.js"],
  ["file:///c:/my%20app/a.js", "C:/my app/a.js"],
  ["file:///app/100%.js", "/app/100%.js"],
])("the file %s is at %s", (file, path) => {
  expect(pathOfFile(file)).toBe(path);
});

describe.each([
  ["Windows", win32, "C:\\", ["c:\\app", "C:\\App\\", "C:/app"]],
  ["Linux", posix, "/", ["/app", "/app/"]],
])("on %s", (_, path, top, folders) => {
  test.each(folders)("a path within %s is what path.relative gives", (folder) => {
    for (const inner of [path.join(top, "app"), path.join(top, "app", "src", "A.js")])
      expect(pathWithin(folder, inner)).toBe(path.relative(folder, inner).replaceAll("\\", "/"));
  });

  test("a folder's neighbour with a longer name is outside it", () => {
    expect(pathWithin(folders[0], path.join(top, "apple", "a.js"))).toBeUndefined();
  });

  test("everything is within the top folder", () => {
    expect(pathWithin(top, path.join(top, "a.js"))).toBe("a.js");
  });
});

test("case counts where there is no drive", () => {
  expect(pathWithin("/app", "/App/a.js")).toBeUndefined();
});
