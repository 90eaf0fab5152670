const { reshaperOf, shaperOf } = require("../../src/shapes/old/shaper");
// What 0.2.0 gave: [root, message, format 1, format 2, what `volatile` makes of the last].
const RELEASED = require("../fixtures/baseline-shapes.json");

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

test.each([
  ["/a/b/c/d/e/f", "/a/b/x.js", "/a/b/x.js"],
  ["/srv/app", "/srv/users", "/srv/users"],
  ["/srv/ci/app", "/srv/ci/x.js", "../x.js"],
  ["C:/ci/app", "file:///C:/ci/app/a.js", "a.js"],
  ["C:\\ci\\app", "C:\\\\ci\\\\app\\\\a.js", "a.js"],
])("under the root %s, %s becomes %s", (root, path, expected) =>
  expect(shape(`in ${path}`, root)).toBe(`in ${expected}`),
);

describe("with a known home and temporary folder", () => {
  beforeEach(
    () => void jest.replaceProperty(process, "env", { HOME: "/home/me", TMPDIR: "/scratch/" }),
  );
  afterEach(() => jest.restoreAllMocks());

  test("each message has the shapes that users have stored", () => {
    const volatile = [{ source: "load|Save", flags: "" }];
    const today = RELEASED.map(([root, message]) => {
      const [first, second] = [1, 2].map((format) => shaperOf(format, root)(message));
      return [root, message, first, second, reshaperOf(2, root, volatile)(second).slice(1)];
    });
    expect(today).toEqual(RELEASED);
  });

  test.each([
    ["/home/me/code/shop/packages/web", "."],
    ["/home/me/code/shop/packages/api/a.js", "../api/a.js"],
    ["/home/me/code/shop/a.js", "../../a.js"],
    ["/home/me/code/a.js", "../../../a.js"],
    ["/home/me/.cache/a", "~/.cache/a"],
    ["/home/me/a.js", "~/a.js"],
    ["/private/var/folders/ab/cd/T/random/a.js", "<tmp>/a.js"],
    ["/opt/tmp/a/b.js", "/opt/tmp/a/b.js"],
    ["/tmp", "<tmp>"],
    ["file:///opt/a.js", "/opt/a.js"],
    ["/home/feed", "/home/feed"],
    ["/scratch/random/a.js", "<tmp>/a.js"],
    ["/private/var/tmp/random/a.js", "<tmp>/a.js"],
    ["/var/folders/ab/cd/T/random/a.js", "<tmp>/a.js"],
    ["/tmpl/a/b.js", "/tmpl/a/b.js"],
    ["file:///C:/Users/x/AppData/Local/Temp/random/a.js", "<tmp>/a.js"],
    ["/node_modules/chart/a.js", "node_modules/chart/a.js"],
  ])("%s becomes %s", (path, expected) => expect(shape(`in ${path}`)).toBe(`in ${expected}`));
});

test.each(
  [
    ["at 2026-12-20T10:00:00.123+01:00 or 2026-12-20 10:00Z it broke", "at # or # it broke"],
    [
      "hash 0xFF, abc1234 and ABCDEF0123456789, not ABCDEF01 or defaced",
      "hash # and #, not ABCDEF01 or defaced",
    ],
    ["ids :r1a: «R2b» _r_1c_ not a_r_1_", "ids # not a_r_1_"],
    ["a\u00a0b \r\n c 1\u202f200", "a b c #"],
    ["on 2026-12-20T10:00 or 2026-12-20T10:00:00+0100 or 2026-12-20T10:00:00.5Z", "on # or # or #"],
    ["ids «rab» and _r_ab_ and :rab:", "ids # and # and #"],
    ["see /a?filter[name]=x&b=y", "see /a?filter[name]=#&b=#"],
    ["hash abcdef1, not abcdefa", "hash #, not abcdefa"],
    ["a\u00a0 5 and 5\u00a0a\t\tb", "a # and # a b"],
    [`a${" ".repeat(100_000)}b`, "a"],
    ["{ a: 1 } { b: 2 } and { c: 3 }", "{ a: # } { b: # } and"],
    ["so HttpError { a: 1 }", "so HttpError"],
    ["x".repeat(300), "x".repeat(300)],
  ].map((row) => [row[0].slice(0, 80), ...row]),
)("the shape of %j", (_, message, expected) => expect(shape(message)).toBe(expected));
