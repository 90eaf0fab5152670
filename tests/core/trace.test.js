const { Origin, projectStack } = require("../../src/core/call/origin");
const { mapSite, withStackFormatterPinned } = require("../../src/core/call/trace");
const { platform } = require("../../src/platform/platform");

const usual = Error.prepareStackTrace;
afterEach(() => {
  Error.prepareStackTrace = usual;
  jest.restoreAllMocks();
});

const siteIn = (file, text = `${file}:1:2`) => ({
  getFileName: () => file,
  getPosition: () => 7,
  toString: () => text,
});

test("a place is mapped once, through the program's formatter, unless it has no file", () => {
  const format = jest.fn(
    ({ name, message }, [site]) => `${name}: ${message}\n\n\n    at ${site}\n    at other`,
  );
  Error.prepareStackTrace = format;
  const sites = [siteIn("/a.js"), siteIn("/a.js"), siteIn(undefined, "x"), siteIn(undefined, "y")];
  const texts = sites.map((site) => mapSite(site).text);
  Error.prepareStackTrace = usual;
  expect(texts).toEqual(["    at /a.js:1:2", "    at /a.js:1:2", "    at x", "    at y"]);
  expect([format.mock.calls.length, format.mock.calls[0][0]]).toEqual([
    3,
    { name: "Error", message: "" },
  ]);
});

test.each([
  ["no formatter", undefined, "    at /b.js:1:2"],
  ["one that gives no text", () => ["    at /b.js:1:2"], ""],
  ["one that gives no frame", () => "Error", ""],
])("with %s, a frame has the text that there is", (_, format, expected) => {
  jest.spyOn(platform, "outerStackFormatter").mockReturnValue(undefined);
  Error.prepareStackTrace = format;
  const { text } = mapSite(siteIn("/b.js"));
  Error.prepareStackTrace = usual;
  expect(text).toBe(expected);
});

test.each([
  ["/app/Cart.vue", ":1:2", 0],
  ["C:/app/Cart.vue", ":1:2", 0],
  ["/app/Cart.vue", ":7:8", 7],
  ["/app/cart.mts", ":1:2", 1],
  ["/app/cart.html", ":1:2", 1],
])("a call at %s:1:2 that is mapped to %s has the line %i", (file, mapped, line) => {
  Error.prepareStackTrace = () => `Error\n    at f (${file}${mapped})`;
  const { location } = new Origin({ stack: [siteIn(file, `f (${file}:1:2)`)] });
  Error.prepareStackTrace = usual;
  expect(location).toMatchObject({ file, line });
});

test("a formatter gets each frame with its caller's, from which it may take the name", () => {
  Error.prepareStackTrace = (_, [site, caller]) =>
    `Error\n    at ${caller ? "inner" : "outer"} (${site})`;
  const origin = new Origin({ stack: [siteIn("/a.js"), siteIn("/b.js")] });
  const names = [origin.caller, ...origin.frames].map(({ name }) => name);
  Error.prepareStackTrace = usual;
  expect(names).toEqual(["inner", "inner", "outer"]);
});

test("a pinned formatter cannot be switched off, until the action has returned", () => {
  const format = (Error.prepareStackTrace = () => "own");
  const switchOff = () => ((Error.prepareStackTrace = undefined), Error.prepareStackTrace);
  expect([withStackFormatterPinned(switchOff), switchOff()]).toEqual([format, undefined]);
});

test("a simulated page is no place in the project, and an owner's frames start in the project", () => {
  const stack =
    "    at http://localhost/a.js:1:1\n    at about:blank:1:1\n    at /app/b.js:2:2\n    at https://x.test/c.js:3:3";
  expect([
    new Origin(stack).location.file,
    projectStack(new Origin(stack)),
    new Origin(stack).sites,
  ]).toEqual(["/app/b.js", "    at /app/b.js:2:2", []]);
  const owned = new Origin(stack, "    at /app/node_modules/ui/a.js:1:1\n    at /app/cart.js:3:4");
  expect(owned.location.file).toBe("/app/cart.js");
});
