const library = require("@jridgewell/trace-mapping");
const { findSourceMap, readSourceMap } = require("../../src/core/call/source-map");

const SCRIPT = "http://127.0.0.1/js/app.js";
// In two parts, so that no tool takes it for this file's own.
const link = (to, sign = "#") => `//${sign} source` + `MappingURL=${to}`;
const find = (...args) => findSourceMap(SCRIPT, ...args)?.toString();

test.each([
  ["beside the script", `a();\n${link("app.map")}`, "http://127.0.0.1/js/app.map"],
  ["in the older spelling", `${link("/app.map", "@")} \r\n`, "http://127.0.0.1/app.map"],
  ["by the last link", ["a", "b", "c"].map((to) => link(to)).join("\n"), "http://127.0.0.1/js/c"],
  [
    "in Base64",
    link(`data:application/json;charset=utf-8;base64,${Buffer.from('"é"').toString("base64")}`),
    '"é"',
  ],
  ["in percent escapes", link("data:application/json,%7B%7D"), "{}"],
  ["nowhere, without a link", "a();", undefined],
  ["nowhere, for a link in a string", `a("${link("app.map")}");`, undefined],
  ["nowhere, for another origin", link("http://127.0.0.1:81/app.map"), undefined],
])("a script's map is found %s", (_, source, found) => {
  expect(find(source)).toBe(found);
});

test("a header comes before the script's own link", () => {
  expect(find(link("app.map"), "sent.map")).toBe("http://127.0.0.1/js/sent.map");
});

describe("a served place", () => {
  const map = {
    version: 3,
    sources: ["../src/Cart.vue?vue&type=script"],
    sourcesContent: ["text"],
    names: [],
    // For each served line, its column, then the source, line and column. All count from 0.
    mappings: [
      [
        [4, 0, 9, 2],
        [8, 0, 19, 6],
      ],
      [[0, 0, 29, 0]],
      [],
    ],
  };
  const lookUp = (...place) => readSourceMap(library, JSON.stringify(map), SCRIPT)(...place);

  test.each([
    [1, 8, 10, 3],
    [1, 9, 20, 7],
    [1, 1, 10, 3],
    [0, 0, 10, 3],
    [2, 5, 30, 1],
  ])("%i:%i is %i:%i in its source", (servedLine, servedColumn, line, column) => {
    const file = "http://127.0.0.1/src/Cart.vue";
    expect(lookUp(servedLine, servedColumn)).toEqual({ file, line, column, content: "text" });
  });

  test("on a line with no entry has no source", () => {
    expect(lookUp(3, 1)).toBeUndefined();
  });
});
