const { format } = require("node:util");
const fc = require("fast-check");
const { reshaperOf, shaperOf } = require("../../src/shapes/old/shaper");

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
    ...[
      ["ms", " ms", "s"],
      [" kB", " MB"],
    ].map((units) =>
      fc.tuple(fc.nat(1e6), fc.constantFrom(...units)).map(([n, unit]) => n / 100 + unit),
    ),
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
});

describe("a number with a unit", () => {
  const took = (number) => shape(`took ${number} ms, 3 left`);

  test("has one shape, however many digits it has", () => {
    const number = fc
      .double({ min: 0, max: 1e12, noNaN: true })
      .filter((one) => !one || one > 1e-6);
    const holds = (one) => expect(took(one)).toBe("took # left");
    fc.assert(fc.property(number, holds), { seed: 1, examples: [[0.5], [0.1234567], [1234567]] });
  });

  test("leaves a shape that was stored with the unit matching", () => {
    expect(reshaperOf(2, "/app", [])("took # ms, # left")).toContain(took(0.5));
  });
});

describe("a bundler's hash", () => {
  const missing = (file) => `404 on http://localhost:4173/assets/${file}`;

  test.each([
    ["logo-BcxlgtxD.png", "logo-Dkbo6ZEI.png", "logo-#.png"],
    ["Help-C_x3-9aQ.js", "Help-DiwrgTda.js", "Help-#.js"],
    ["chunk-5XJQ2ABC.js", "chunk-WZKMHQRT.js", "chunk-#.js"],
    ["index.B2x9KqLm.css", "index.3f2a1b9c.css", "index.#.css"],
  ])("is no part of the shape of %s", (first, rebuilt, file) => {
    const expected = `# on http://localhost:#/assets/${file}`;
    expect([shape(missing(first)), shape(missing(rebuilt))]).toEqual([expected, expected]);
  });

  test.each([
    "Settings",
    "Checkout",
    "Dropdown",
    "NotFound",
    "UIButton",
    "icon-big",
    "1024x768",
    "ORIGINAL",
  ])("is not the name in page-%s.js", (name) =>
    expect(shape(missing(`page-${name}.js`))).toContain(`page-${name}.js`),
  );

  test("leaves a shape that was stored with it matching, after a rebuild too", () => {
    const stored = "# on http://localhost:#/assets/logo-BcxlgtxD.png";
    expect(reshaperOf(2, "/app", [])(stored)).toContain(shape(missing("logo-Dkbo6ZEI.png")));
  });

  test("stays in a shape that is cut, whose stored digest was made with it", () => {
    expect(shape(`logo-BcxlgtxD.png ${"word ".repeat(100)}`)).toBe(
      `logo-BcxlgtxD.png ${"word ".repeat(56)}wo… dc6b0dac`,
    );
  });
});

describe("an Error's last frame, with the next argument on its line,", () => {
  const logged = (frame, ...rest) =>
    format("Save failed:", `Error: boom\n    at save (/app/a.js:1:2)\n    at ${frame}`, ...rest);
  const FRAMES = [
    "runTest (/app/node_modules/jest-runner/build/index.js:343:7)",
    "Object.worker (/app/node_modules/jest-runner/build/testWorker.js:106:12)",
    "async Test.run (node:internal/test_runner/test:797:9)",
    "Object.a [as b] (/ci/job/my app/b.js:1:2)",
    "async Promise.all (index 0)",
    "new Promise (<anonymous>)",
    "async file:///app/c.mjs:1:2",
  ];

  test.each(FRAMES)("is no part of the shape: %s", (frame) => {
    expect([shape(logged(frame, "retrying")), shape(logged(frame, { id: 1 }))]).toEqual([
      "Save failed: Error: boom retrying",
      "Save failed: Error: boom",
    ]);
  });

  test("leaves a shape that was stored with it matching, under any other frame", () => {
    const stored = "Save failed: Error: boom at runTest (node_modules/jest-runner/a.js:#) retrying";
    expect(reshaperOf(2, "/app", [])(stored)).toContain(shape(logged(FRAMES[1], "retrying")));
  });

  test("is told from prose that names a place", () => {
    expect(shape("Same key at Row (src/a.js:1:2) twice")).toBe(
      "Same key at Row (src/a.js:#) twice",
    );
  });
});
