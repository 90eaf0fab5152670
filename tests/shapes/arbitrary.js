// Messages of words and values, each in two versions that differ only in the values.
const { format } = require("node:util");
const fc = require("fast-check");

const word = fc
  .stringMatching(/^[g-z][a-z]{3,8}$/)
  .filter((one) => !/^(mins|minutes?|hours?|secs|seconds?)$/.test(one));
const date = fc.date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true });
const withUnit = (...units) =>
  fc.tuple(fc.nat(1e6), fc.constantFrom(...units)).map(([n, unit]) => n / 100 + unit);

const VALUES = [
  fc.integer().map((n) => n.toLocaleString("en")),
  withUnit("ms", " ms", "s"),
  withUnit(" kB", " MB"),
  fc.array(fc.nat(99), { minLength: 2 }).map((list) => list.map((n) => 1 / (n + 3.1)).join(", ")),
  fc.uuid(),
  fc.uuid().map((id) => `req_${id}`),
  fc.stringMatching(/^[0-9a-f]{8,40}$/),
  fc.nat().map((n) => `:r${n.toString(32)}:`),
  date.map(String),
  date.map((one) => one.toISOString()),
  date.map((one) => one.toUTCString()),
  date.map((one) => one.toDateString()),
  date.map((one) => one.toLocaleString("en-US")),
  date.map((one) => one.toLocaleString("en-GB", { dateStyle: "full", timeStyle: "short" })),
  fc.nat(65535).map((port) => `http://127.0.0.1:${port}/a`),
  fc.stringMatching(/^\w{1,9}$/).map((value) => `/search?q=${value}`),
  fc.stringMatching(/^\w{6}$/).map((name) => `/tmp/run-${name}/out`),
  fc
    .dictionary(word, fc.jsonValue({ maxDepth: 2 }))
    .map((value) => `of it ${format({ ...value })}`),
  fc.dictionary(word, fc.nat()).map((value) => `of it ${format({ ...value, code: "E_A" })}`),
];

const part = fc.tuple(word, fc.oneof(...VALUES.map((kind) => fc.tuple(kind, kind))));
const parts = fc.array(part, { minLength: 1, maxLength: 4 });
const textOf = (list, side) => list.map(([name, values]) => `${name} ${values[side]}`).join(" ");

/** Values and scraps with no word between them, where wildcards come to lie side by side. */
const jumble = fc
  .array(
    fc.oneof(
      fc.oneof(...VALUES),
      fc.constantFrom(..."\"'`\\\n\r\t {}[]()/#$1:,.-_ae"),
      fc.constantFrom(
        "\n  at f (/a.js:1:2)",
        "\\n",
        "/ci/job/my app",
        "/tmp/a",
        "k3j9x0aa",
        "code 404",
      ),
      fc.string({ unit: "binary", maxLength: 2 }),
    ),
    { minLength: 1, maxLength: 12, size: "max" },
  )
  .map((scraps) => scraps.join(""));

module.exports = { jumble, parts, textOf };
