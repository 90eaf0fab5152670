const { runInThisContext } = require("node:vm");
const { isCalledBy, isOnStack } = require("../../src/run/on-stack");

const inFile = (filename, source = "(action) => action()") =>
  runInThisContext(source, { filename });
const both = (paths) => [isOnStack(paths), isCalledBy(paths)];

test.each([
  ["/app/a.js", ["/app/b.js", "/app/a.js"], true],
  ["/app/a.js", ["/app/b.js"], false],
  ["file:///my%20app/a.js", ["/my app/a.js"], true],
  ["http://localhost:1/@fs/app/a.js?v=1", ["/app/a.js"], true],
  ["c:\\app\\a.js", ["C:/app/a.js"], true],
])("a call from %s comes from one of %j: %s", (file, paths, expected) => {
  expect(inFile(file)(() => both(paths))).toEqual([expected, expected]);
});

test("a file that loads a module has led to that module's call, but has not made it", async () => {
  const ask = () => both(["/app/a.js"]);
  const required = inFile("/app/a.js")(() => inFile("node:internal/modules")(ask));
  const awaits = inFile("/app/a.js", "async (action) => { return await action(); }");
  const helper = inFile("/app/helper.js", "async (action) => { await null; return action(); }");
  const imported = await awaits(() => helper(ask));
  expect({ required, imported }).toEqual({ required: [true, false], imported: [true, false] });
});

test("an entry of ours that is listed as a setup file has not made its own call", () => {
  const entry = "/app/node_modules/mock-console-kit/dist/vitest.js";
  expect(inFile(entry)(() => isCalledBy([entry]))).toBe(false);
});
