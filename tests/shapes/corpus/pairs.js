// Model-labelled pairs of messages, written with the shapes' code in view. printed.json has what the
// libraries printed when they were run. The messages here are written after theirs and apps' own.
const { format } = require("node:util");
const printed = require("./printed.json");

function error(message, fields = {}, Kind = Error) {
  const { cause, ...own } = fields;
  const made = Object.assign(new Kind(message, cause && { cause }), own);
  made.stack = `${made.name}: ${message}\n    at load (/ci/app/src/load.js:${message.length}:7)\n    at async main (/ci/app/src/main.js:3:1)`;
  return made;
}

/** Takes pairs of names in printed.json. */
const ran = (library, pairs) =>
  pairs.split(", ").map((pair) => pair.split(" ").map((name) => printed[`${library}.${name}`]));

/** Gives the message with the first of each list of values, and with the second. */
const vary = (args, ...values) =>
  [0, 1].map((side) => format(...[args(...values.map((both) => both[side]))].flat()));

const UUIDS = ["550e8400-e29b-41d4-a716-446655440000", "9b2f6c1e-07aa-4c55-b1d0-fe3a9d8c7e21"];
const TIMES = [1700000000000, 1767225604321];
const DATES = [new Date("2024-01-02T09:05:00Z"), new Date("2025-11-22T21:45:10.5Z")];
const PORTS = [41235, 8080];
const http = (status, url = "/api/users/1") =>
  format("ERROR HttpErrorResponse", {
    headers: { lazyUpdate: null },
    status,
    statusText: "OK",
    url,
    ok: false,
    message: `Http failure response for ${url}: ${status} OK`,
  });
const stack = (...names) =>
  names.map((name, at) => `\n    at ${name} (/ci/app/src/${name}.jsx:${at + 3}:9)`).join("");
const act = (name, ...above) =>
  `Warning: An update to ${name} inside a test was not wrapped in act(...).${stack(name, ...above)}`;
const changed = (from, to, name) =>
  `ERROR RuntimeError: NG0100: ExpressionChangedAfterItHasBeenCheckedError: Expression has changed after it was checked. Previous value: '${from}'. Current value: '${to}'. Expression location: ${name} component.`;

const same = [
  ...ran("react", "nest1 nest2, nest1 nest4, tr1 tr2, dup1 dup42, hyd1 hyd2, hydattr1 hydattr2"),
  ...ran("vue", "type1 type2, type4 type5, miss1 miss2, ro1 ro2"),
  ...ran("axios", "404a 404b, json404a json404b"),
  ...ran("zod", "email email2, small small2, issuessmall issuessmall2"),
  ...ran("zod3", "email email2, small small2, issuesemail issuesemail2"),
  ...ran("nest", "log1 log2, nf1 nf2"),
  ...ran("apollo", "err1 err4, miss1 miss2, url1 url2"),
  ...ran("node", "fetch404a fetch404b, tmp1 tmp2, json1 json2, url1 url2"),
  [act("Cart", "App"), act("Cart", "Provider", "Router", "Page")],
  [http(404), http(404, "/api/users/72")],
  [changed(1, 2, "Cart"), changed(17, 18, "Cart")],
  [changed("true", "false", "Cart"), changed("false", "true", "Cart")],
  vary(
    (id) => `Warning: Prop \`id\` did not match. Server: "${id}" Client: ":r0:"`,
    [":R1a:", ":R2m:"],
  ),
  vary(
    (path) => `[Vue Router warn]: No match found for location with path "/orders/${path}"`,
    [1, 93],
  ),
  vary(
    (pid) => `(node:${pid}) [DEP0040] DeprecationWarning: The \`punycode\` module is deprecated.`,
    [71, 20412],
  ),
  vary((n) => `MaxListenersExceededWarning: ${n} exit listeners added to [process].`, [11, 21]),
  vary((n) => error(`timeout of ${n}ms exceeded`, { code: "ECONNABORTED" }), [100, 5000]),
  vary(
    (port) =>
      error(`listen EADDRINUSE: address already in use :::${port}`, { code: "EADDRINUSE", port }),
    PORTS,
  ),
  vary((host, port) => `connect ECONNREFUSED ${host}:${port}`, ["::1", "127.0.0.1"], PORTS),
  vary(
    (n) =>
      error(`Transaction already closed: the timeout was 5000 ms, however ${n} ms passed`, {
        code: "P2028",
      }),
    [5012, 7730],
  ),
  vary(
    (ms, params) => ["prisma:query slow", { duration: ms, params }],
    [120, 9],
    ['["a"]', '["b",2]'],
  ),
  vary((port) => `Can't reach database server at \`localhost:${port}\``, [49153, 55012]),
  vary(
    (pid, date, ms) =>
      `[Nest] ${pid}  - ${date.toLocaleString("en-US", { timeZone: "UTC" })}    WARN [Cache] Miss +${ms}ms`,
    [7, 4411],
    DATES,
    [0, 112],
  ),
  vary(
    (date) => `[Nest] 1  - ${date}   ERROR [Jobs] Stalled`,
    ["2026. 1. 2. 오전 9:05:00", "2026. 11. 22. 오후 9:05:00"],
  ),
  vary(
    (date) => `[Nest] 1  - ${date}   ERROR [Jobs] Stalled`,
    ["2/1/2026, 9:05:00 a.m.", "22/11/2026, 9:05:00 p.m."],
  ),
  vary((id) => `No such user user_${id}`, TIMES),
  vary((id) => `No such user user${id}`, TIMES),
  vary((id) => `Request req_${id} was dropped`, UUIDS),
  vary(
    (id) => `Cast failed for order ${id}`,
    ["507f1f77bcf86cd799439011", "65a1b2c3d4e5f60718293a4b"],
  ),
  vary(
    (id) => `Record ${id} is locked`,
    ["cjld2cjxh0000qzrmn831i7rn", "clh3am8tz0001qw08x7k2b9df"],
  ),
  vary((id) => `Job ${id} stalled`, ["01ARZ3NDEKTSV4RRFFQ69G5FAV", "01HGW2N7EHJVJ4CJ999RRS2E97"]),
  vary((id) => `Upload ${id} aborted`, ["V1StGXR8_Z5jdHi6B-myT", "ku8O-2fQx7LwPz_9aRbC4"]),
  vary(
    (id) => `Charge pi_${id} declined`,
    ["3MtwBwLkdIwHu7ix28a3tqPa", "3Nq9ZkJx0PbV4mTc71s8dWeR"],
  ),
  vary((id) => `Session ${id} expired`, ["k3j9x0aa", "zz81mq7p"]),
  vary((name) => `No account for ${name}@example.com`, ["ann", "bob.smith+1"]),
  vary((name) => `No account for "${name}"`, ["ann", "bob"]),
  vary(
    (sub, mac) =>
      `Bad token eyJhbGciOiJIUzI1NiJ9.${Buffer.from(JSON.stringify({ sub })).toString("base64url")}.${mac}`,
    UUIDS,
    ["SflKxwRJSMeKKF2QT4fwpMeJf36POk6yJV_adQssw5c", "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk"],
  ),
  vary((day) => `Cannot write backup_${day.toISOString().slice(0, 10)}.sql`, DATES),
  vary((date) => `Token expired at ${date.toUTCString()}`, DATES),
  vary((date) => [`[${date.toISOString()}] WARN queue is slow`], DATES),
  vary(
    (zone) => `Expired Tue Jan 02 2024 09:05:00 ${zone}`,
    ["GMT+0100 (Mitteleuropäische Normalzeit)", "GMT+0000 (Coordinated Universal Time)"],
  ),
  vary((attempt, at) => ["Retry failed", { attempt, at }], [1, 2], TIMES),
  vary((id) => ["Payment failed", { code: "NOT_FOUND", id }], UUIDS),
  vary((id, at) => ["[api]", JSON.stringify({ error: "timeout", id, at })], UUIDS, DATES),
  vary((user) => ["Save failed", { error: error("not found"), user }], ["ann", "bob"]),
  vary((id) => error("Load failed", { cause: error(`row ${id} not found`) }), [3, 1200]),
  vary((n) => ["GraphQL errors:", Array(n).fill({ message: "Not authorised" })], [1, 3]),
  vary((rest) => ["Sync failed", error("offline"), rest], [{ items: [1] }, { items: [], page: 2 }]),
  vary((ms, size) => `GET /api/users 500 ${ms} ms - ${size}`, [3.2, 118.04], [12, 404]),
  vary((ms) => `Slow render took ${ms}`, ["404ms", "1.2s"]),
  vary((n) => `Error: ${n} rows were skipped`, [2, 500]),
  vary((id) => `Failed to load order ${id}`, [404, 17]),
  vary((n, of) => `Retrying (${n}/${of})`, [1, 2], [3, 5]),
  vary((size) => `Bundle is too large: ${size}`, ["980 kB", "1.4 MB"]),
  vary((ids) => `Orphaned rows ${ids}`, ["1, 2, 3", "17, 40"]),
  vary((n) => `${n} left in the queue`, ["1 job", "2 jobs"]),
  vary((port, q) => `Unhandled request GET http://localhost:${port}/search?q=${q}`, PORTS, [
    "hat",
    "shoe",
  ]),
  vary(
    (hash) => `Failed to fetch dynamically imported module: /assets/Help-${hash}.js`,
    ["BcxlgtxD", "Dkbo6ZEI"],
  ),
  vary((line) => `Deprecated call at /ci/app/src/a.js:${line}`, ["3:1", "120:14"]),
  vary((path) => `Missing ${path}`, ["src/a.json", "src\\a.json"]),
];

const different = [
  ...ran(
    "react",
    "nest1 nest3, nest1 tr1, keyList keyMenu, propisActive propfullWidth, domclass domfor, ctlvalue ctlchecked, nanwidth nanheight, hyd1 hydattr1",
  ),
  ...ran("vue", "type1 type3, miss1 miss3, resrouter-link resv-btn, injstore injtheme, ro1 ro3"),
  ...ran("axios", "404a 500, 404a 401, json404a json401, json401 json500"),
  ...ran(
    "zod",
    "email age, email noage, age small, issuesemail issuesage, issuesemail issuesnoage",
  ),
  ...ran("zod3", "email age, email noage, issuesemail issuessmall, issuesemail issuesnoage"),
  ...ran("nest", "log1 log3, log1 log4, nf1 fb, h1 h2, b1 b2"),
  ...ran("apollo", "err1 err2, err1 err3, miss1 miss3, url1 url3"),
  ...ran("prisma", "1 2, 1 3"),
  ...ran("angular", "diHttpClient diRouter, diRouter inject"),
  ...ran(
    "node",
    "enoent enoent2, enoent eisdir, json1 json3, reqleft-pad-x reqright-pad-x, agg1 agg2",
  ),
  [act("Cart", "App"), act("Menu", "App")],
  [http(404), http(500)],
  [http(404), http(404, "/api/carts/1")],
  [changed(1, 2, "Cart"), changed(1, 2, "Menu")],
  vary((n) => error(`Minified React error #${n}; visit https://react.dev/errors/${n}`), [418, 310]),
  vary((n) => `ERROR RuntimeError: NG0${n}`, [100, 200]),
  vary((n) => `(node:1) [DEP00${n}] DeprecationWarning`, [40, 66]),
  vary((n) => `Request failed with status code ${n}`, [404, 500]),
  vary((n) => `Failed to load resource: the server responded with a status of ${n} ()`, [403, 404]),
  vary((n) => `HTTP ${n} from upstream`, [502, 504]),
  vary((n) => `HTTP error! status: ${n}`, [400, 422]),
  vary((n) => `POST /api/orders/7 ${n} 12ms`, [409, 500]),
  vary((n) => ["Failed to fetch the profile:", n], [401, 503]),
  vary((n) => `Upload failed (${n})`, [413, 415]),
  vary((n) => `Server returned ${n}`, [429, 500]),
  vary((n) => `[${n}] GET /api/me`, [401, 500]),
  vary((n) => `Worker exited with code ${n}`, [1, 137]),
  vary((n) => `WebSocket closed: code=${n}`, [1006, 1011]),
  vary((n) => `Query error ORA-${n}`, ["00942", "01017"]),
  vary((n) => `Expected ${n} arguments`, [1, 2]),
  vary((code) => ["Payment failed", { code }], ["NOT_FOUND", "CARD_LEAKED"]),
  vary((code) => ["RPC failed", JSON.stringify({ id: 1, error: { code } })], [-32601, -32700]),
  vary((code) => error("Write failed", { code }), [11000, 121]),
  vary((code) => error("connect failed", { code }), ["ENOENT", "EACCES"]),
  vary((status) => ["Request failed", { status, url: "/a" }], [404, 500]),
  vary((reason) => ["Socket closed", { reason }], ["ping timeout", "transport error"]),
  vary((one) => ["[api]", JSON.stringify({ error: one })], ["timeout", "forbidden"]),
  vary((event) => ["[auth]", { event }], ["expired", "revoked"]),
  vary((one) => ["Bad reply", { body: JSON.stringify({ error: one }) }], ["timeout", "forbidden"]),
  vary(
    (one) => ["Bad reply", JSON.stringify({ body: JSON.stringify({ error: one }) })],
    ["timeout", "forbidden"],
  ),
  vary((msg) => JSON.stringify({ level: 50, time: 1, msg }), ["disk full", "no route"]),
  vary((message) => ["GraphQL errors:", [{ message }]], ["Not authorised", "Cannot query field x"]),
  vary(
    (cause) => error("Load failed", { cause }),
    [error("not found"), error("x is undefined", {}, TypeError)],
  ),
  vary(
    (root) => error("Load failed", { cause: error("query failed", { cause: error(root) }) }),
    ["timeout", "deadlock"],
  ),
  vary((cause) => error("Load failed", { cause }), ["offline", "quota"]),
  vary(
    (one) => ["Save failed", { error: one }],
    [error("not found"), error("not found", {}, TypeError)],
  ),
  vary(
    (one) => ["Save failed", { details: { stack: one.stack } }],
    [error("not found"), error("disk full")],
  ),
  vary(
    (name) => error(`Cannot read properties of undefined (reading '${name}')`, {}, TypeError),
    ["id", "map"],
  ),
  vary((route) => `No handler for GET /api/${route}/7`, ["users", "carts"]),
  vary((name) => `Unsupported algorithm ${name}`, ["sha1", "sha256"]),
  vary((name) => `${name} is not a function`, ["useS3UploadProgress", "handleOAuth2Callback"]),
];

const labelled = (pairs, isSame) =>
  pairs.map(([first, second]) => ({ same: isSame, first, second }));

module.exports = [...labelled(same, true), ...labelled(different, false)];
