// A noisy file, some rules for it, and the summary that they give on every runner.

const NOISY = {
  "a.test.js": `test("renders", () => {
    for (const name of ["Cart", "Cart", "List"]) console.error(mark("update to " + name));
    console.warn(mark("deprecated"));
    console.log(mark("chatter"));
    console.log(mark("kept"));
    console.info(mark("unmatched"));
  });`,
};
const RULES = String.raw`rules: [
  { match: /update to (\w+)/, group: (message, level, match) => "Updates to " + match.exec(message)[1] },
  { match: (message, level, origin) => level === "warn" && origin.includes("a.test.js"), group: "Deprecations" },
  { match: "^<<chat+er", group: null },
  { match: "kept", group: "Kept", keep: true },
]`;
const SUMMARY = `  ERROR 2 Updates to Cart
          e.g. <<update to Cart>>
          from a.test.js:2:58 (2)
  ERROR 1 Updates to List
          e.g. <<update to List>>
          from a.test.js:2:58 (1)
  WARN  1 Deprecations
          e.g. <<deprecated>>
          from a.test.js:3:13 (1)
  LOG   1 Kept
          e.g. <<kept>>
          from a.test.js:5:13 (1)
  1 ignored`;

// The summary is on stderr, which may be read after all of stdout.
const summaryOf = ({ output }) =>
  /● Console summary\n\n([^]*?)\n\n+(?=\S| Test Files|$)/.exec(output)?.[1];

/** The source of the config option that lists the reporter. */
const reporters = (options, rest = `"default"`) =>
  `reporters: [["mock-console-kit/reporter", ${options}], ${rest}],`;

module.exports = { NOISY, reporters, RULES, SUMMARY, summaryOf };
