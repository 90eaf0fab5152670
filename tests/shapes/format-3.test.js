const { posix, win32 } = require("node:path");
const { format } = require("node:util");
const fc = require("fast-check");
const { reshaperOf, shaperOf } = require("../../src/shapes/shaper");
const { parts, textOf } = require("./arbitrary");

const shape = shaperOf("/ci/job/my app");
const failure = (message, fields, cause) =>
  Object.assign(new Error(message, cause && { cause }), fields);

// Users' baselines hold these results, so none may change within a format.
test.each([
  ["Request failed with status code 404", "Request failed with status code 404"],
  ["GET /api/users/7 500 12 ms", "GET /api/users/# 500 #"],
  ["Failed to load order 404: 503", "Failed to load order #: 503"],
  ["ERROR [4411] took 2m3s", "ERROR [#] took #"],
  [format("Upload failed", { name: "AbortError", file: "a" }), "Upload failed {'AbortError'}"],
  ["Error: 500 rows are late", "Error: # rows are late"],
  ["exited with code 137 after 3s", "exited with code 137 after #"],
  [
    format(failure("Minified React error #418; visit https://react.dev/errors/418")),
    "Error: Minified React error #418; visit https://react.dev/errors/#",
  ],
  [format("Payment failed", { id: 7, code: "NOT_FOUND" }), "Payment failed {code: 'NOT_FOUND'}"],
  [
    format("Upload failed", { $metadata: { httpStatusCode: 404, attempts: 1 } }),
    "Upload failed {httpStatusCode: 404}",
  ],
  [format(failure("Load failed", {}, 404)), "Error: Load failed {[cause]: 404}"],
  [
    '{"level":50,"pid":7,"hostname":"ci-west","msg":"late"}',
    '{"level":50,"pid":#,"hostname":"#","msg":"late"}',
  ],
  [format("Retry failed", { attempt: 1, at: 1700000000000 }), "Retry failed"],
  [format("Bad address", { zipCode: "A1", note: "code: 'x'" }), "Bad address"],
  ['[api] {"error":"timeout","id":7}', '[api] {"error":"timeout","id":#}'],
  [format("保存に失敗しました", { id: "a" }), "保存に失敗しました"],
  [
    format("GraphQL errors:", [{ message: "No row 1" }, { message: "No row 2" }]),
    "GraphQL errors: {message: 'No row #'}",
  ],
  ...[
    [{ errors: { user: { email: "}" } }, id: "a" }, "errors: { user: { email: '}' } }"],
    [{ errors: new Set(["a"]), code: 7 }, "errors: Set(#) { 'a' }, code: 7"],
    [
      { error: Object.assign(Object.create(null), { a: "b" }) },
      "error: [Object: null prototype] { a: 'b' }",
    ],
    [
      { errors: [{ field: "email", message: "is missing", value: "a" }] },
      "field: 'email', message: 'is missing'",
    ],
    [{ path: ["items", 3, "name"], field: { value: "a" } }, "path: [ 'items', #, 'name' ]"],
    [
      JSON.stringify({ body: JSON.stringify({ errors: { email: ["taken"] } }), user: "ann" }),
      '\\"errors\\":{\\"email\\":[\\"taken\\"]}',
    ],
  ].map(([payload, facts]) => [format("Bad input", payload), `Bad input {${facts}}`]),
  [format("Bad input", { errors: ["a", "b"], at: 1 }), "Bad input {errors: [ 'a', 'b' ]}"],
  [
    format("Bad input", { message: `${"a".repeat(5)} ${"long ".repeat(15)}\nsecond`, at: "x" }),
    `Bad input {message: 'aaaaa ${"long ".repeat(15)}/n' + 'second'}`,
  ],
  [
    format(
      failure("Load failed", { id: "a" }, failure("not found", { code: "ENOENT", errno: -2 })),
    ),
    "Error: Load failed {Error: not found, code: 'ENOENT'}",
  ],
  [format("Save failed", { error: new TypeError("no"), id: "a" }), "Save failed {TypeError: no}"],
  [format("Save failed:", failure("boom"), "retrying"), "Save failed: Error: boom retrying"],
  ['Bad form: ZodError: [{"expected":"a"}]', 'Bad form: ZodError: [{"expected":"a"}]'],
  [format("too slow", { a: "}" }, [1, { b: 2 }], new Map([[1, 2]]), "again"), "too slow again"],
  ["use { useState } from [ WARN ] [x]", "use { useState } from [ WARN ] [x]"],
  ["Warning: no key\n    at li\n    at List (/a.js:1:2)\n    at div", "Warning: no key"],
  [
    "[Vue warn]: Missing prop \n  at <Price of={\n a: 1 } > \n  at <App>",
    "[Vue warn]: Missing prop",
  ],
  ['No <div> in <p>.\r\n\r\n> <p className="a">\r\n>   <div>\r\n', "No <div> in <p>."],
  ['Not the same:\n\n  <p\n+   id="a"\n-   id="b"\n  >\n', "Not the same: {id=}"],
  [
    "Invalid config:\n  at least one port\n\n- or none",
    "Invalid config: at least one port - or none",
  ],
  ["took 999 ms, then 1,200 ms or 1.5s; -3 and 40% of 2 kB", "took #, then # or # and #"],
  ["expired Sun Dec 20 2026 09:31:59 GMT+0100 (Mitteleuropäische Normalzeit)!", "expired #!"],
  ["on Sunday, December 20, 2026 at 9:31\u202fPM, twice", "on #, twice"],
  ["user_1700000000000 wrote backup_2024-01-02.sql", "user_# wrote backup_#.sql"],
  ["req_550e8400-abcd-41d4-a716-446655440000 by a@b.example", "req_# by #"],
  ["__fiber$x43upk15fwg is not cart$itemsleft", "__fiber$# is not cart$itemsleft"],
  ['a1b2c3d or deadbeef or ":r1a:" or _r_b_', '# or # or "#" or #'],
  ["pi_3MtwBwLkdIwHu7ix28a3tqPa in logo-BcxlgtxD.png", "pi_# in logo-#.png"],
  ["GET /a?v=abc&s=x on http://localhost:5173/a", "GET /a?v=#&s=# on http://localhost:#/a"],
  ...[
    "DEP0040 TS2339 ERR_HTTP_404 utf8 item12 größe 名前 2FA 9k3jx0aa",
    "useS3UploadProgressV2 in page-Settings.js and page-NotFound.js",
    "@mui/material/Grid2/Grid2Props in ./src/a.tsx",
  ].map((kept) => [kept, kept]),
  ["/ci/job/my app/src/a.js:1:2 and file:///ci/job/my%20app/b.mjs", "src/a.js:# and b.mjs"],
  [
    "/ci/job/lib/a.js and /x/node_modules/.pnpm/a@1/node_modules/a/b.js",
    "../lib/a.js and node_modules/a/b.js",
  ],
  ["/tmp/app-Xk3q/out.json and /var/folders/a/b/T/x1/y", "<tmp>/out.json and <tmp>/y"],
  ["\x1b[31mbell\x07", "bell\\u0007"],
])("row %# has the shape that it is stored by", (message, expected) => {
  expect(shape(message)).toBe(expected);
});

test("a long shape shows its facts, and is told from one that differs in the middle", () => {
  const words = "word ".repeat(60);
  const [a, b] = ["left", "right"].map((middle) =>
    shape(format(words + middle, words, { code: "A" })),
  );
  expect(a).toMatch(/^(?:word ){40} … .* \{code: 'A'\} … [\da-f]{8}$/);
  expect(a).not.toBe(b);
});

test("a fact at the end of a payload of 500 kB is kept", () => {
  const body = JSON.stringify({ rows: Array(100_000).fill("ab"), error: "late" });
  expect(shape(`Bad reply ${body}`)).toBe('Bad reply {"error":"late"}');
});

test("a new volatile applies to a stored shape, and leaves its facts alone", () => {
  const volatile = [/(?<=cart )\w+/];
  const message = (id) => format(`cart ${id} got status 404 after 3s`, { code: 11000 });
  const today = "cart # got status 404 after # {code: 11000}";
  expect(reshaperOf(volatile)(shape(message("abc")))).toEqual([shape(message("abc")), today]);
  expect(shaperOf("/app", volatile)(message("xyz"))).toBe(today);
});

describe("for any message", () => {
  const settings = { seed: 20261220, numRuns: 500 };

  test("varying only the values never changes its shape", () => {
    const holds = (list) => void expect(shape(textOf(list, 0))).toBe(shape(textOf(list, 1)));
    fc.assert(fc.property(parts, holds), settings);
  });

  test("changing a word of the text always does", () => {
    const differs = (list, pick) => {
      const [name, values] = list[pick % list.length];
      const changed = list.with(pick % list.length, [`${name}x`, values]);
      expect(shape(textOf(changed, 0))).not.toBe(shape(textOf(list, 0)));
    };
    fc.assert(fc.property(parts, fc.nat(), differs), settings);
  });
});

describe.each([
  ["Linux", posix, "/home/me/work/app", "/home/me", "/scratch/t"],
  ["Windows", win32, "C:\\work\\ci\\app", "C:\\Users\\me", "C:\\Users\\me\\AppData\\Local\\Temp"],
  [
    "Windows, with spaces",
    win32,
    "C:\\My Work\\c i\\app (2)",
    "C:\\Users\\Jo B",
    "C:\\Users\\Jo B\\AppData\\Local\\Temp",
  ],
  [
    "Windows, with TEMP elsewhere",
    win32,
    "d:\\a\\b\\app",
    "C:\\Users\\me",
    "E:\\build files\\scratch",
  ],
])("on %s", (_, path, root, home, temporary) => {
  let shapeThere;
  beforeAll(() => {
    const variables =
      path === win32 ? { USERPROFILE: home, TEMP: temporary } : { HOME: home, TMPDIR: temporary };
    const replaced = jest.replaceProperty(process, "env", variables);
    shapeThere = shaperOf(root);
    replaced.restore();
  });
  const inOtherCase = path === win32 ? root.replace(/^c/i, "c").replace(/^d/, "D") : root;

  test.each([
    [path.join("src", "new", "a.json"), "src/new/a.json"],
    [path.join("..", "a.json"), "../a.json"],
    [path.join(root, "src", "a.json"), "src/a.json"],
    [path.join(inOtherCase, "src", "a.json"), "src/a.json"],
    [path.join(root, "src", "a.json").replaceAll("\\", "/"), "src/a.json"],
    [root, "."],
    [path.join(root, "..", "lib", "a.js"), "../lib/a.js"],
    [path.join(root, "node_modules", "a", "b.js"), "node_modules/a/b.js"],
    [path.join(temporary, "run-Xk3q", "out.json"), "<tmp>/out.json"],
    [path.join(home, ".config", "a"), "~/.config/a"],
    [path.resolve(root, "/data/a.json"), "/data/a.json"],
  ])("%s is %s, as text, in an object and in JSON", (file, portable) => {
    const end = path === win32 ? "\r\n" : "\n";
    const logged = [
      `No file ${file}${end}today`,
      format("No file", { message: file }),
      `No file ${JSON.stringify({ message: `${file} is gone${end}` })}`,
      `No file ${JSON.stringify({ body: JSON.stringify({ message: file }) })}`,
    ];
    expect(logged.map(shapeThere)).toEqual([
      `No file ${portable} today`,
      `No file {message: '${portable}'}`,
      `No file {"message":"${portable} is gone/n"}`,
      `No file {\\"message\\":\\"${portable}\\"}`,
    ]);
  });
});
