const { shaperOf } = require("../../src/report/shapes/shaper");

const shape = (message, root = "/home/me/code/shop/packages/web") => shaperOf(2, root)(message);

test("each format has its own shapes", () => {
  expect([1, 2].map((format) => shaperOf(format, "/app")("item7 in /api/cart"))).toEqual([
    "item# in <path>",
    "item7 in /api/cart",
  ]);
});

test("volatile replaces each match whatever its flags, and nothing for an empty one", () => {
  const shaper = shaperOf(2, "/app", [
    { source: "ID-[a-z]+", flags: "giy" },
    { source: "q*", flags: "" },
  ]);
  expect(["a id-x and id-y", "a id-x and id-y", "b"].map(shaper)).toEqual([
    "a # and #",
    "a # and #",
    "b",
  ]);
});

describe("with a known home and temporary folder", () => {
  beforeEach(
    () => void jest.replaceProperty(process, "env", { HOME: "/home/me", TMPDIR: "/scratch/" }),
  );
  afterEach(() => jest.restoreAllMocks());

  test.each([
    ["/home/me/code/shop/packages/web", "."],
    ["/home/me/code/shop/packages/api/a.js", "../api/a.js"],
    ["/home/me/code/shop/a.js", "../../a.js"],
    ["/home/me/code/a.js", "../../../a.js"],
    ["/home/me/.cache/a", "~/.cache/a"],
    ["/home/feed", "/home/feed"],
    ["/scratch/random/a.js", "<tmp>/a.js"],
    ["/private/var/tmp/random/a.js", "<tmp>/a.js"],
    ["/var/folders/ab/cd/T/random/a.js", "<tmp>/a.js"],
    ["/tmpl/a/b.js", "/tmpl/a/b.js"],
    ["file:///C:/Users/x/AppData/Local/Temp/random/a.js", "<tmp>/a.js"],
    ["/node_modules/chart/a.js", "node_modules/chart/a.js"],
  ])("%s becomes %s", (path, expected) => expect(shape(`in ${path}`)).toBe(`in ${expected}`));
});

test.each([
  ["at 2026-12-20T10:00:00.123+01:00 or 2026-12-20 10:00Z it broke", "at # or # it broke"],
  [
    "hash 0xFF, abc1234 and ABCDEF0123456789, not ABCDEF01 or defaced",
    "hash # and #, not ABCDEF01 or defaced",
  ],
  ["ids :r1a: «R2b» _r_1c_ not a_r_1_", "ids # not a_r_1_"],
  ["a\u00a0b \r\n c 1\u202f200", "a b c #"],
  ["x".repeat(300), "x".repeat(300)],
])("%j has the shape %j", (message, expected) => expect(shape(message)).toBe(expected));
