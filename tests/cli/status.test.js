const { shaperOf } = require("../../src/shapes/shaper");
const { FILE, folderWith } = require("./folder");

const FILES = {
  "a.test.js": { warn: { "Missing locale: de": 3, "Missing locale: fr": 1 }, error: { Boom: 2 } },
  "b.test.js": { warn: { "Missing locale: de": 2 }, "format 2": { error: { Boom: 3 } } },
  "c.test.js": { error: { "Request failed": 1 } },
};
const print = (files, args = [], output = {}) =>
  folderWith({ [FILE]: files }).run(["status", ...args], output).stdout;

test("the text has the totals, the kinds by count with their files, and the old lines", () => {
  expect(print(FILES)).toBe(`\
Baseline console-baseline.json: 12 calls (6 error, 6 warn) of 3 kinds in 3 files

  WARN  6 Missing locale: *
          2 variants: de (5), fr (1)
          2 files: a.test.js (4), b.test.js (2)
  ERROR 5 Boom
          2 files: b.test.js (3), a.test.js (2)
  ERROR 1 Request failed
          1 file: c.test.js (1)

1 line in an old format. To convert, run with MOCK_CONSOLE_BASELINE=prune.
`);
});

test("the Markdown says the same in a table", () => {
  expect(print(FILES, ["--format", "markdown"]).replaceAll("`", "'")).toBe(`\
### Baseline 'console-baseline.json': 12 calls (6 error, 6 warn) of 3 kinds in 3 files

| Calls | Level | Message | Where |
| --: | --- | --- | --- |
| 6 | warn | 'Missing locale: *' | 2 variants: 'de' (5), 'fr' (1)<br>2 files: 'a.test.js' (4), 'b.test.js' (2) |
| 5 | error | 'Boom' | 2 files: 'b.test.js' (3), 'a.test.js' (2) |
| 1 | error | 'Request failed' | 1 file: 'c.test.js' (1) |

1 line in an old format. To convert, run with MOCK_CONSOLE_BASELINE=prune.
`);
});

test("the JSON has a version, and each variant and file", () => {
  const { kinds, ...totals } = JSON.parse(print(FILES, ["--format=json"]));
  expect(totals).toEqual({
    version: 1,
    file: FILE,
    calls: 12,
    files: 3,
    levels: { error: 6, warn: 6 },
    oldLines: 1,
  });
  expect(kinds.map(({ count }) => count)).toEqual([6, 5, 1]);
  expect(kinds[0]).toEqual({
    level: "warn",
    message: "Missing locale: *",
    count: 6,
    variants: [
      { text: "de", count: 5 },
      { text: "fr", count: 1 },
    ],
    files: [
      { file: "a.test.js", count: 4 },
      { file: "b.test.js", count: 2 },
    ],
  });
});

test("on a terminal, a bar shows each kind's share", () => {
  expect(print(FILES, [], { isTerminal: true }).match(/[█░]+/g)).toEqual([
    "████░░░░",
    "███░░░░░",
    "█░░░░░░░",
  ]);
});

test("an empty baseline says so", () => {
  expect(print({})).toBe("Baseline console-baseline.json: no calls\n");
});

test("two messages that are cut alike show where they differ", () => {
  const start = "a long message ".repeat(12);
  const error = { [`${start}not found`]: 2, [`${start}went badly wrong`]: 1 };
  expect(print({ "a.test.js": { error } })).toMatch(/… not found\n[^]*… went badly wrong\n/);
});

test("a warning that is too long to store whole is one row for all of its components", () => {
  const shapeOf = (name, end = "act") =>
    shaperOf("/app")(
      `An update to ${name} was not wrapped. ${"Some advice. ".repeat(30)}See ${end}`,
    );
  const error = { [shapeOf("Tree")]: 3, [shapeOf("NodeList")]: 2, [shapeOf("Row", "keys")]: 1 };
  const { kinds } = JSON.parse(print({ "a.test.js": { error } }, ["--format=json"]));
  expect(kinds.map(({ count }) => count)).toEqual([5, 1]);
  expect(kinds[0].message).toMatch(/^An update to \* was not wrapped.* … .*See act$/);
});

describe("5,000 files", () => {
  const entry = (n) => ({ warn: { [`${"ｗide ".repeat(50)}${n} of ${n}`]: 1, Everywhere: 2 } });
  const many = Array.from({ length: 5000 }, (_, n) => [`${"deep/".repeat(60)}${n}.js`, entry(n)]);
  const folder = folderWith({ [FILE]: Object.fromEntries(many) });

  test("fit a screen, and the rest is counted", () => {
    const lines = folder.run(["status"], { width: 80, isTerminal: true }).stdout.split("\n");
    expect(lines.length).toBeLessThanOrEqual(24);
    expect(lines.slice(1).filter((line) => line.replace(/ｗ/g, "ww").length > 80)).toEqual([]);
    expect(lines[2]).toBe("  WARN 10000 █████░░░ Everywhere");
    expect(lines.at(-2)).toMatch(/… and (4,99\d) more kinds: \1 calls/);
  });

  test("fit a comment on GitHub", () => {
    const { stdout } = folder.run(["status", "--format=markdown"]);
    expect(stdout.length).toBeLessThan(65_536);
    expect(stdout).toContain("\n\n… and 4,986 more kinds: 4,986 calls.");
  });
});

describe("a user's text", () => {
  const ODD = "::error::a\n::warning::b\r\x1b[2J\x9b\u202e ##[error]c";
  const files = { [ODD]: { warn: { [ODD]: 1 } } };

  test.each(["text", "markdown", "json"])("commands no terminal or CI log in %s", (format) => {
    const printed = print(files, ["--format", format]);
    expect(printed).toContain("::warning::b");
    // eslint-disable-next-line no-control-regex
    expect(printed).not.toMatch(/^\s*::|##\[|[\r\x1b\x9b\u202e]/m);
  });

  test("is read back whole from the JSON", () => {
    const [kind] = JSON.parse(print(files, ["--format=json"])).kinds;
    expect([kind.message, kind.files[0].file]).toEqual([ODD, ODD]);
  });

  test.each([
    ["<img src=x> @team [a](b) #1", "`<img src=x> @team [a](b) #1`"],
    ["`a` and ``b``", "``` `a` and ``b`` ```"],
    ["a | b", "`a \\| b`"],
    ["a \\| b", "`a \\u005c\\| b`"],
    ["", "`(no text)`"],
  ])("%j is one code span in Markdown", (text, span) => {
    expect(print({ [text]: { warn: { [text]: 1 } } }, ["--format=markdown"])).toContain(
      `| 1 | warn | ${span} | 1 file: ${span} (1) |\n`,
    );
  });
});

test("the file is found above the working folder, by its default name or another", () => {
  const folder = folderWith({ [FILE]: FILES, "other.json": {}, "src/a.js": "" });
  expect(folder.run(["status"], { cwd: "src" }).stdout).toContain(`Baseline ../${FILE}: 12 calls`);
  expect(folder.run(["status", "other.json"], { cwd: "src" }).stdout).toContain("../other.json");
});

test.each([
  [[], "The command is status or merge (see --help)."],
  [["stats"], 'The command is status or merge, not "stats"'],
  [["status", "--sinse", "main"], "Unknown option '--sinse' (see --help)."],
  [["status", "--since"], "argument missing"],
  [["status", "--since", "", "--fail-on-growth"], "An argument is empty"],
  [["status", "--since="], "An argument is empty"],
  [["status", "--fail-on-growth"], "--fail-on-growth needs --since"],
  [["status", "--format=xml"], '--format is text, markdown or json, not "xml"'],
  [["status", "--output=x"], "status has no option --output"],
  [["status", FILE, FILE], "status takes one file, but got 2"],
  [["status", "none\n::error::.json"], "There is no baseline at"],
  [["status", "bad.json"], "bad.json is corrupt"],
  [["status", "--since=HEAD"], "not a git repository"],
  [["merge", FILE], "merge needs a base and at least one changed file"],
  [["merge", FILE, FILE, "--since=HEAD"], "merge has no option --since"],
  [["merge", "none.json", FILE], "There is no baseline at"],
  [["merge", "bad.json", FILE], "bad.json is corrupt"],
  [["merge", FILE, FILE, "empty.json"], "empty.json is corrupt"],
])("%j exits 2 with one line, and writes nothing", (args, cause) => {
  const folder = folderWith({ [FILE]: FILES, "bad.json": "{", "empty.json": "" });
  const before = folder.read(FILE);
  const { code, stdout, stderr } = folder.run(args);
  expect({ code, stdout, file: folder.read(FILE) }).toEqual({ code: 2, stdout: "", file: before });
  expect(stderr).toMatch(/^mock-console-kit: .*\n$/);
  expect(stderr).toContain(cause);
});
