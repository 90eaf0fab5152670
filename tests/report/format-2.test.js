const { format } = require("node:util");
const fc = require("fast-check");
const { volatileAdvice } = require("../../src/report/baseline/similar");
const { shaperOf } = require("../../src/report/shapes/shaper");

const shape = (message, root = "/ci/job/my app", volatile) => shaperOf(2, root, volatile)(message);
const STACK =
  "Error\n    at f (/ci/job/my app/a.js:1:2)\n    at async Promise.all (index 0)\n    at node:internal/x:3:4";

// Users' baselines hold these results, so none may change within a format version.
test.each([
  [format("x", { stack: STACK }), "x"],
  [format({ stack: STACK }), "{ stack: 'Error' }"],
  [format("slow", { a: "}" }, [1, { b: 2 }], new Map([[1, 2]]), "again"), "slow again"],
  ['rejected: {"a":[1]} twice', "rejected: twice"],
  ["use { useState } from [ WARN ] [x]", "use { useState } from [ WARN ] [x]"],
  [format({ code: "a" }), "{ code: 'a' }"],
  ["HttpErrorResponse { text: 'gone' }", "HttpErrorResponse { text: 'gone' }"],
  [
    "failed: TypeError: boom\r\n    at f (/a.js:1:1) {\r\n  code: 'E'\r\n}",
    "failed: TypeError: boom",
  ],
  ["Warning: no key\n    at li\n    at List (/a.js:1:2)\n    at div", "Warning: no key"],
  ["Warning: old\n    in Row (created by List)\n    in div", "Warning: old"],
  [
    "[Vue warn]: Missing prop \n  at <Price of={\n a: 1 } > \n  at <App>",
    "[Vue warn]: Missing prop",
  ],
  ["Invalid config:\n  at least one port\n  at noon", "Invalid config: at least one port at noon"],
  ["took 999 ms, then 1,200 ms or 1.5s; -3 and 40% of 2 kB", "took #, then # or #; # and # of #"],
  ["expired Sun Dec 20 2026 09:31:59 GMT+0100 (Central European Standard Time)!", "expired #!"],
  [
    "on Sunday, December 20, 2026 at 9:31\u202fPM; Sun, 20 Dec 2026 09:31:59 GMT; 12/20/2026, 9:31:59 AM",
    "on #; #; #",
  ],
  ["at 2026-01-02T03:04:05.678Z May be late", "at # be late"],
  [
    "DEP0040 TS2339 utf8 ABC1234 item12 größe 名前",
    "DEP0040 TS2339 utf8 ABC1234 item12 größe 名前",
  ],
  [
    '550e8400-abcd-41d4-a716-446655440000; a1b2c3d; deadbeef; ":r1a:" «ra» and _r_b_',
    '#; #; #; "#" # and #',
  ],
  [
    "GET /api/users/7/avatar?v=abc&s=x on http://localhost:5173/a",
    "GET /api/users/#/avatar?v=#&s=# on http://localhost:#/a",
  ],
  ["@mui/material/Grid in ./src/a.tsx", "@mui/material/Grid in ./src/a.tsx"],
  ["/ci/job/my app/src/a.js:1:2 and file:///ci/job/my%20app/b.mjs", "src/a.js:# and b.mjs"],
  [
    "/ci/job/lib/a.js and /x/node_modules/.pnpm/a@1/node_modules/a/b.js",
    "../lib/a.js and node_modules/a/b.js",
  ],
  ["/tmp/app-Xk3q/out.json and /var/folders/a/b/T/x1/y", "<tmp>/out.json and <tmp>/y"],
  ["\x1b[31mbell\x07", "bell\\u0007"],
])("%j becomes %j", (message, expected) => {
  expect(shape(message)).toBe(expected);
});

test("a Windows path has the same shape", () => {
  expect(shape("in C:\\app\\src\\a.js", "C:\\app")).toBe("in src/a.js");
});

test("long messages are cut, and still told apart", () => {
  const [a, b] = ["left", "right"].map((end) => shape(`${"word ".repeat(100)}${end}`));
  expect(a).toBe(`${"word ".repeat(60)}… c18894a8`);
  expect(a).not.toBe(b);
});

describe("for any message", () => {
  const settings = { seed: 20261220, numRuns: 500 };
  const word = fc
    .stringMatching(/^[g-z][a-z]{3,8}$/)
    .filter((one) => !/^(mins|minutes?|hours?|secs|seconds?)$/.test(one));
  const date = fc.date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true });
  const spelt = (spell) => date.map(spell);
  const VOLATILE = [
    fc.integer().map((n) => n.toLocaleString("en")),
    fc
      .tuple(fc.nat(1e6), fc.constantFrom("ms", " ms", "s", " kB"))
      .map(([n, unit]) => n / 100 + unit),
    fc.uuid(),
    fc.stringMatching(/^[0-9a-f]{8,40}$/),
    fc.nat().map((n) => `:r${n.toString(32)}:`),
    spelt(String),
    spelt((one) => one.toISOString()),
    spelt((one) => one.toUTCString()),
    spelt((one) => one.toDateString()),
    spelt((one) => one.toLocaleString("en-US")),
    spelt((one) => one.toLocaleString("en-GB", { dateStyle: "full", timeStyle: "short" })),
    fc.nat(65535).map((port) => `http://127.0.0.1:${port}/a`),
    fc.stringMatching(/^\w{1,9}$/).map((value) => `/search?q=${value}`),
    fc.stringMatching(/^\w{6}$/).map((name) => `/tmp/run-${name}/out`),
    fc.dictionary(word, fc.jsonValue({ maxDepth: 2 })).map((value) => format({ ...value })),
    fc
      .array(word, { minLength: 1 })
      .map(
        (names) =>
          `${names.map((name, i) => `\n    at ${name} (/${name}/a.js:${i + 1}:1)`).join("")}\n`,
      ),
  ];
  const part = fc.tuple(word, fc.oneof(...VOLATILE.map((kind) => fc.tuple(kind, kind))));
  const parts = fc.array(part, { minLength: 1, maxLength: 4 });
  const text = (list, side) => list.map(([name, values]) => `${name} ${values[side]}`).join(" ");

  test("varying only the volatile parts never changes its shape", () => {
    fc.assert(
      fc.property(parts, (list) => void expect(shape(text(list, 0))).toBe(shape(text(list, 1)))),
      settings,
    );
  });

  test("changing a word of the text always does", () => {
    const differs = (list, pick) => {
      const changed = list.map(([name, values], i) => [
        i === pick % list.length ? `${name}x` : name,
        values,
      ]);
      expect(shape(text(changed, 0))).not.toBe(shape(text(list, 0)));
    };
    fc.assert(fc.property(parts, fc.nat(), differs), settings);
  });

  test("the volatile line that is offered gives two ids one shape", () => {
    const id = fc.stringMatching(/^[g-z][0-9a-z]{7}$/);
    const joins = (words, pick, a, b) => {
      fc.pre(a !== b);
      const [before, after] = [a, b].map((one) =>
        words.toSpliced(pick % (words.length + 1), 0, `"${one}"`).join(" "),
      );
      const [, source] = /volatile: \[\/(.*)\/\]/.exec(
        volatileAdvice(shape(after), [shape(before)]).at(-1),
      );
      const reshape = (message) => shape(message, "/app", [{ source, flags: "" }]);
      expect([reshape(before), reshape(shape(before))]).toEqual([reshape(after), reshape(after)]);
    };
    fc.assert(
      fc.property(fc.array(word, { minLength: 1, maxLength: 5 }), fc.nat(), id, id, joins),
      settings,
    );
  });
});
