// The edges of what is a value and what is a fact. Users' baselines hold these results too.
const { format } = require("node:util");
const { isEncoded, isFileHash, isRandomId, isToken } = require("../../src/shapes/ids");
const { DIGEST, shaperOf } = require("../../src/shapes/shaper");
const { stablePatterns } = require("../../src/shapes/stable-patterns");

const ROOT = "/ci/job/work/app";
const shape = shaperOf(ROOT);
const list = (text) => text.trim().split(/\s*[|\n]\s*/);
const advised = (message) => eval(stablePatterns([message], ROOT)[0]);

describe.each([
  [
    isRandomId,
    "k3j9x0 | zz81mqxpwv | xkcdqwrt12 | 7settingsxq | qzxvbnmlk1",
    "k3j9x | base64url | settings2024 | description1 | NavBarV2x | xkcdqwrt1 | 1234567890 | qzxvbnmlkj",
  ],
  [
    isFileHash,
    "BcxlgtxD | k3j9x0aa | HomeXqzwk | Home1Ab2 | 2Profile | Page2tab | ABcdHome | xqHomeZZ | Ab12CdEf | Foo_1234",
    "Settings | NotFound | NavBarV2 | MyButton | HTMLPage | Page2Tab | vProfile | xqzwbcdf | IconSVG1",
  ],
  [
    isToken,
    "3MtwBwLkdIwHu7ix | a1b2c3d4e5f6g7h8 | 1700000000000xyz | x1700000000000x1",
    "qzxvbnmlkjhgfdsq | 1234567890123456 | user1700000000000 | useS3UploadProgressV2",
  ],
  [
    isEncoded,
    "dGhpcyBpcyBh+B0Zx/N0IHN0cm9 | Zx9-Qw3_Lk7Mn2Bv5Cx8Zq | Zx9Qw3Lk7Mn2-xq-Bv5Cx8Zq",
    "pi_3MtwBwLkdIwHu7ix28a3tqPa | 3MtwBwLk/users/dIwHu7ix28 | 3MtwBwLk-Order-dIwHu7ix28 | 3MtwBwLk_USER_dIwHu7ix28 | zx9-qw3_lk7mn2bv5cx8zq | ZX9-QW3_LK7MN2BV5CX8ZQ",
  ],
])("%p", (guess, random, names) => {
  test("takes random letters for a value", () => {
    expect(list(random).filter((one) => !guess(one))).toEqual([]);
  });

  test("leaves what may be a name", () => {
    expect(list(names).filter(guess)).toEqual([]);
  });
});

test.each(
  list(`
    statusCode=204 | error_code: 11000 | errcode 7 | exitCode: 3 | "code":-32601 | exited with 2
    HTTP/1.1 302 | HTTP 201 | status is 204 | status of 304 | status was 200 | error ORA-00942 | (code 12)
    POST /orders 201 | DELETE /a -> 204 | responded 302 | responded with 200 | Error: 404 | Error: 42 Unknown
    it returned 404 | got a 503 | received an 418 | answered 429 | rejected with 401 | failed 431 | response 451
    Upload failed (413) | could not load [404] | unable to save - 500 | cannot load > 502 | got 404 status
    404 on GET /a | 503 from https://a | 404: /a | 502 for http://a | a 500 error | got 404 was odd
  `),
)("%j keeps its status", (text) => {
  expect(shape(text).match(/\d+(?!.*\d)/)?.[0]).toBe(text.match(/\d+(?!.*\d)/)[0]);
});

test.each(
  list(`
    barcode 1234 | status 123456 | code 12 ms | code 1.5 | error 10:30 | error: 12 rows | order 404 | got 200
    GET /a 99 | GET /a 600 | GET /a 2000 | got 4040 | got 1404 | got 420 | got 404 rows | failed for id: 404
    failed to load 404 | saved (404) | 404 in all | got 1,404 | responded in 200 | forgot 404
  `),
)("%j has no status", (text) => {
  expect(shape(text)).not.toMatch(/\d/);
});

// A message, the same in another run, and the shape of both.
describe.each([
  ["by ann.lee+a@mail.shop.example", "by b@c.example", "by #"],
  ["at /a?page[size]=x.y&q=%20", "at /a?page[size]=b+c~-&q=z", "at /a?page[size]=#&q=#"],
  ['{"hostname":"ci-1.west"}', '{"hostname":"mac.local-2"}', '{"hostname":"#"}'],
  ["no 550E8400-ABCD-41D4-A716-446655440000", "no FFFFFFFF-1111-2222-3333-AAAAAAAAAAA9", "no #"],
  [
    "no 550e8400-abcd-41d4-a716-446655440000, abcdefab-abcd-abcd-abcd-abcdefabcdef",
    "no ffffffff-1111-2222-3333-aaaaaaaaaaa9",
    "no #",
  ],
  ["id «r1a» and _R_1H_", "id «Rb2» and _r_zz_", "id # and #"],
  ["id :R2bH1:", "id :rq:", "id #"],
  ["at 2026-01-02T03:04:05.678Z", "at 2025-11-12T13:14:15.000Z", "at #"],
  ["at 2026-01-02T03:04:05+01:00", "at 2025-11-12T13:14:15-0800", "at #"],
  ["at 2026-01-02T03:04Z", "at 2025-11-12T13:14Z", "at #"],
  ["log_2026-01-02_03-04-05-678.txt", "log_2025-11-12_13-14-15-001.txt", "log_#.txt"],
  ["key dGhpcyBpcyBh+B0Zx/N0IHN0cm9==", "key Zx9-Qw3_Lk7Mn2Bv5Cx8Zq", "key #"],
  ["at 0xDEADbeef", "at 0x1f", "at #"],
  ["commits a1b2c3d, 9f8e7d6c5", "commits abcdef1", "commits #"],
  ["commit 1234567", "commit a1b2c3d", "commit #"],
  ["token 3MtwBwLkdIwHu7ix", "token Zq9Xw8Vb7Nm6Lk5J", "token #"],
  [
    "no a-Bc-lg_xD.mjs or b.k3j9x0aa.woff2",
    "no a-Zq9Xw8Vb.mjs or b.Xw8V-q9Z.woff2",
    "no a-#.mjs or b.#.woff2",
  ],
  ["on Tue, 2 Jan 2026 03:04:05 GMT", "on Wed, 12 Nov 2025 13:14:15 CEST", "on #"],
  ["on Monday Sept 7", "on Thursday February 21", "on #"],
  ["on 2nd of March", "on 21st of July", "on #"],
  ["at 3:04 PM EST", "at 11:14 AM UTC", "at #"],
  ["at 3 pm", "at 11 am", "at #"],
  ["at 3:04 p. m.", "at 11:14 a. m.", "at #"],
  ["2026. 1. 2. 오전 3:04:05", "2026. 11. 12. 오후 11:14:15", "#"],
  ["took 1.5e-7 ms", "took 2e-9 s", "took #"],
  ["sent 3 KiB", "sent 1,024 bytes", "sent #"],
  ["moved by -3px", "moved by 14px", "moved by #"],
  ["rows 1, -2, 3", "rows 7", "rows #"],
  ["job1700000000 ended", "job1700004321 ended", "job# ended"],
  ["no /tmp/a-1/x.txt", "no /private/var/tmp/b/x.txt", "no <tmp>/x.txt"],
  ["no C:\\Windows\\Temp\\a\\x.txt", "no /private/var/folders/ab/cd/T/q/x.txt", "no <tmp>/x.txt"],
  ["no /tmp/a-1", "no D:\\tmp\\b", "no <tmp>"],
])("%j and %j", (first, second, both) => {
  test(`have the shape ${both}`, () => {
    expect([first, second].map(shape)).toEqual([both, both]);
  });

  test("both match the advice for the first, which takes no other word", () => {
    const pattern = advised(`Oh no: ${first}`);
    const texts = [`Oh no: ${first}`, `Oh no: ${second}`, `Oh dear: ${first}`];
    expect(texts.map((text) => pattern.test(text))).toEqual([true, true, false]);
  });
});

test.each(
  list(`
    May I | Sun is up | in March | the GMT zone | I am | AM radio | @scope/name | a@b | x=abc | accede | decaffed1x
    a1b2c3 | ABCDEF12 | x0xFF | my_r_b_ | :rX: | page-Settings.css | a-BcxlgtxD.txt | a-BcxlgtxD.jsonl | $1 | ERR_2
    /tmpfile/a | /srv/tmp/a | /ci/a | ./tmp/a | http://a/tmp/b | ~/tmp/a
  `),
)("%j has no value in it", (text) => {
  expect(shape(text)).toBe(text);
});

test.each([
  [
    { errorCode: "A", err_msg: "b", httpStatusMessage: "c" },
    "errorCode: 'A', err_msg: 'b', httpStatusMessage: 'c'",
  ],
  [
    { Reason: "a", err: "b", exit_code: -1, Status: "c" },
    "Reason: 'a', err: 'b', exit_code: -1, Status: 'c'",
  ],
  [{ message: "it's", reason: `it's "x"` }, `message: "it's", reason: \`it's "x"\``],
  [{ path: "a", "x-code": "b", $code: "c", code: "A" }, "code: 'A'"],
  [{ stack: "TypeError: no", note: "an Error: here" }, "'TypeError: no'"],
  [
    { errors: ["a", "b", "a long text ".repeat(6)], id: "x" },
    `errors: [ 'a', 'b', '${"a long text ".repeat(6)}' ]`,
  ],
  [{ error: { list: [] }, id: "x" }, "error: { list: [] }"],
])("the facts of %j are %s", (payload, facts) => {
  expect(shape(format("Save failed", payload))).toBe(`Save failed {${facts}}`);
});

test.each([
  [[]],
  [{}],
  [["a"]],
  [[-1]],
  [[true]],
  [[null]],
  [[undefined]],
  [[NaN]],
  [[[1]]],
  [[new Set([1])]],
  [[new (class Row {})()]],
  [new Set(["a"])],
  [new Map([["a", 1]])],
  [new Uint8Array(12)],
  [{ "a-b": 1 }],
  [{ [Symbol("a")]: 1 }],
  [Object.assign(Object.create(null), { a: 1 })],
  [((circle) => (circle.self = circle))({})],
  ['["a"]'],
  ['[{"a":1}]'],
])("%p is a payload, and has no facts", (payload) => {
  expect(shape(format("Save failed", payload, "again"))).toBe("Save failed again");
});

test.each([
  ["/ci/job/lib/a.js", "../../lib/a.js"],
  [`${ROOT}-two/a.js`, "../app-two/a.js"],
  [`'${ROOT}/a.js', (${ROOT}/b.js)`, "'a.js', (b.js)"],
  [`${ROOT}/`, "./"],
  ["file:///C:/data/a.js", "/data/a.js"],
])("the path %s is %s", (path, portable) => {
  expect(shape(path)).toBe(portable);
});

test.each([
  ["/home/me/tmp/x1/a.js", "<tmp>/a.js"],
  ["/home/me/a.js", "~/a.js"],
  ["/home/me/my work/a/b/app/a.js", "a.js"],
  ["file:///home/me/my%20work/a/b/app/a.js", "a.js"],
  ["/home/me/my work/a.js", "../../../a.js"],
  ["C:/Users/jo/AppData/Local/Temp/x1/a.js", "<tmp>/a.js"],
])("%s is placed in the innermost folder that is known", (path, portable) => {
  const replaced = jest.replaceProperty(process, "env", { HOME: "/home/me", TMP: "/home/me/tmp" });
  const shapeThere = shaperOf("/home/me/my work/a/b/app");
  replaced.restore();
  expect(shapeThere(path)).toBe(portable);
});

test.each([
  ["Save failed { error: Error: no [1] {2} } again", "Save failed {Error: no [#] {#}} again"],
  ["Save failed [ { e: Error: no }, 1 ]", "Save failed {Error: no}"],
  ["Save failed { code: 'A', 'x-y': 1 }", "Save failed {code: 'A'}"],
  ["Save failed { errors: [ 'a', {} ] }", "Save failed {errors: [ 'a'}"],
  ["[api] { a: 'b' } { c: 'd' }", "[api] { a: 'b' }"],
  ["失敗 { a: 'b' }", "失敗 { a: 'b' }"],
  ["a 1 b 2 cd { a: 'b' }", "a # b # cd { a: 'b' }"],
  ["Save failed 2026-01-02 { a: 'b' }", "Save failed #"],
  ["Oh no\n    at /a/b.js:10:20 again", "Oh no again"],
  ["Not so\n\n    ...\n+   <span\n-   data-id=1", "Not so {<span, data-id=}"],
  [
    "a-BcxlgtxD.jpg a-BcxlgtxD.ttf a-BcxlgtxD.woff a-BcxlgtxD.mp4",
    "a-#.jpg a-#.ttf a-#.woff a-#.mp4",
  ],
  ["2026/1/2 下午3:04:05", "#"],
])("%j has the shape %j", (text, expected) => {
  expect(shape(text)).toBe(expected);
});

test("a shape is cut past 300 characters, to its first 200 and its last 100", () => {
  const [whole, cut] = ["!", "!!"].map((end) => shape(`${"so ".repeat(99)}on${end}`));
  expect([whole.length, cut.split(" … ").map(({ length }) => length)]).toEqual([
    300,
    [200, 100, 8],
  ]);
  expect([cut, `${cut} more`].map((one) => DIGEST.test(one))).toEqual([true, false]);
});
