const { JEST, MARK, Project, when } = require("../support/project");
const { NOISY, reporters, RULES, SUMMARY, summaryOf } = require("../support/summaries");

const ENTRY = ["mock-console-kit/jest"];

function run(files, options, { rest, config = "", setup = [], ...others } = {}) {
  const project = new Project({
    "mark.js": MARK,
    "quiet.test.js": `test("quiet", () => {});`,
    ...files,
  });
  return project
    .jest({ setup: ["./mark.js", ...setup], config: reporters(options, rest) + config, ...others })
    .then((result) => ({ ...result, project }));
}

const printed = ({ output }) =>
  [...output.matchAll(/console\.\w+\n +<<(.*)>>/g)].map(([, text]) => text);

when(JEST >= 29)("the reporter", () => {
  test.each([
    ["no setup entry", {}],
    ["many files", { setup: ENTRY }],
    ["one file", { setup: ENTRY, args: ["a.test"] }],
    ["verbose", { setup: ENTRY, args: ["-i", "--verbose"] }],
    ["workers", { setup: ENTRY, args: ["-w2", "--no-cache"] }],
    ["verbose workers", { setup: ENTRY, args: ["-w2", "--no-cache", "--verbose"] }],
    ['no "default" listed', { rest: "" }],
    ['only "summary" listed', { rest: `"summary"`, setup: ENTRY }],
  ])("hides, keeps and summarises the same with %s", async (_, options) => {
    const result = await run(NOISY, `{ ${RULES} }`, options);
    expect(summaryOf(result)).toBe(SUMMARY);
    expect(printed(result)).toEqual(["kept", "unmatched"]);
    expect(result.output).toMatch(/<<unmatched>>\s+at .*a\.test\.js:6:13/);
    expect([result.code, result.count("Test Suites:"), result.count("PASS ./a.test.js")]).toEqual([
      0, 1, 1,
    ]);
  });

  test("counts under --silent with the setup entry, and prints nothing", async () => {
    const result = await run(NOISY, `{ ${RULES} }`, { setup: ENTRY, args: ["--silent"] });
    expect([summaryOf(result), printed(result)]).toEqual([SUMMARY, []]);
  });

  test("shows only the chosen levels, and still hides the others", async () => {
    const result = await run(NOISY, `{ ${RULES}, levels: ["log", "warn"], standalone: false }`, {
      rest: "",
    });
    expect(result.output.match(/^ {2}[A-Z]+ +\d.*/gm)).toEqual([
      "  LOG  1 Kept",
      "  WARN 1 Deprecations",
    ]);
    expect(result.output).not.toContain("PASS");
  });

  test.each([[[]], [ENTRY]])(
    'says that it cannot hide anything after "default" (setup %j)',
    async (setup) => {
      const config = `reporters: ["default", ["mock-console-kit/reporter", { ${RULES} }]]`;
      const result = await run(NOISY, "{}", { config, setup });
      expect(summaryOf(result)).toBe(
        `${SUMMARY}\n\n  mock-console-kit/reporter is listed after "default", so it cannot hide anything. List it first.`,
      );
      expect(printed(result)).toHaveLength(7);
    },
  );

  test("says what to add where Jest prints at once", async () => {
    const result = await run(NOISY, `{ ${RULES} }`, { args: ["a.test"] });
    expect(
      result.count('so none were hidden. Add "mock-console-kit/jest" to setupFilesAfterEnv.'),
    ).toBe(1);
    expect([result.code, printed(result).length]).toEqual([0, 7]);
  });

  test("counts what the watch hid or held, and filters what it releases", async () => {
    const result = await run(
      {
        "watch.js": `require("mock-console-kit/jest").watchConsole({ rules: [{ match: "hidden", group: "By the watch" }] });`,
        "a.test.js": `test("passes", () => { console.error(mark("hidden")); console.log(mark("held")); console.log(mark("chatter")); });
          test("fails", () => { console.log(mark("chatter")); console.log(mark("released")); throw new Error("x"); });`,
      },
      `{ ${RULES} }`,
      { setup: ["./watch.js"] },
    );
    expect(summaryOf(result)).toMatch(
      /^ {2}ERROR 1 By the watch\n.*\n.*\n {2}2 ignored\n {2}2 held by the watch$/,
    );
    expect(printed(result)).toEqual(["released"]);
    expect(result.output).toMatch(/Console output of "fails"\s+console\.log\s+<<released>>/);
  });

  test("keeps a wrapper that came first working, and shows logs from a file that fails to load", async () => {
    const result = await run(
      {
        "strict.js": `console.error = () => { throw new Error("no errors allowed"); };`,
        "a.test.js": `test("a", () => { console.error("x"); });`,
        "b.test.js": `console.log(mark("loading")); throw new Error("cannot load");`,
      },
      "{}",
      { setup: ["./strict.js", ...ENTRY] },
    );
    expect(result.test("a").message).toContain("no errors allowed");
    expect(printed(result)).toEqual(["loading"]);
  });

  test("gives 2,000 near copies across files one row, prints one, and writes JSON", async () => {
    const source = (n) => `describe("list", () => test("grows", () => {
      for (let i = 0; i < ${n}; i++) console.warn(mark("slow") + " row " + i + " in /src/" + i + "/list.js");
    }));`;
    const result = await run(
      {
        "a.test.js": source(1500),
        "b.test.js": source(500),
        "c.test.js": `test("c", () => console.log(mark("once")));`,
      },
      `{ groupRepeats: true, byFile: true, outputFile: "<rootDir>/out/console.json" }`,
      { setup: ENTRY },
    );
    expect([result.count("console.warn\n"), result.count("<<once>>")]).toEqual([1, 1]);
    expect(summaryOf(result)).toMatch(
      /^ {2}WARN 2000 <<slow>> row 0 in \/src\/0\/list\.js\n[^]*By file:\n +1500 a\.test\.js\n +1500 {3}list grows\n/,
    );
    expect(JSON.parse(result.project.read("out/console.json"))).toEqual({
      version: 1,
      groups: [
        {
          level: "warn",
          heading: "<<slow>> row # in /src/#/list.js",
          variants: [],
          count: 2000,
          example: "<<slow>> row 0 in /src/0/list.js",
          sources: [
            { location: "a.test.js:2:46", count: 1500 },
            { location: "b.test.js:2:45", count: 500 },
          ],
        },
      ],
      once: [expect.objectContaining({ level: "log", count: 1, example: "<<once>>" })],
      unusedRules: [],
      ignored: 0,
      held: 0,
      muted: 0,
      files: [
        { file: "a.test.js", count: 1500, tests: [{ test: "list grows", count: 1500 }] },
        { file: "b.test.js", count: 500, tests: [{ test: "list grows", count: 500 }] },
        { file: "c.test.js", count: 1, tests: [{ test: "c", count: 1 }] },
      ],
      exceeded: [],
      notes: [],
      failures: [],
    });
  });

  test.each([
    ["failAfter: 3", 0, undefined],
    [
      "failAfter: 2",
      1,
      'FAILED rules[0] ("update") matched 3 calls, but failAfter is 2.\n         e.g. <<update to Cart>>\n         from a.test.js:2:58 (3)',
    ],
    ["fail: true", 1, "matched 3 calls, but allows none."],
    [
      "group() { throw new Error('bad group'); }",
      1,
      "FAILED A rule threw in a.test.js: Error: bad group",
    ],
  ])("a rule with %s ends the run with %i", async (key, code, text = "3 ignored") => {
    const result = await run(NOISY, `{ rules: [{ match: "update", ${key} }] }`);
    expect([result.code, summaryOf(result)]).toEqual([code, expect.stringContaining(text)]);
  });

  test("fits any amount of noise on a screen, counts the rest, and has it all in the JSON", async () => {
    const result = await run(
      {
        "watch.js": `require("mock-console-kit/jest").watchConsole({ failOn: [], rules: [{ match: "retired" }, { match: "x", fail: true, files: "none" }] });`,
        "node_modules/@acme/chart/index.js": `module.exports = () => new Promise((done) => setTimeout(() => done(console.error("no canvas"))));`,
        "a.test.js": `test("a", async () => {
          for (let i = 0; i < 38; i++) console.error("Warning: %s: defaultProps will go " + "soon ".repeat(30), "Row" + (i % 19), "\\n    at a (/a.js:1:1)");
          for (let i = 0; i < 1e4; i++) console.warn("unique item" + i);
          await new Promise((done) => require("@acme/chart")().then(done));
        });`,
      },
      `{ groupRepeats: true, byFile: true, outputFile: "console.json", rules: [{ match: /never/ }] }`,
      { setup: ["./watch.js"], env: { COLUMNS: "80" } },
    );
    const lines = summaryOf(result).split("\n");
    const { groups, unusedRules } = JSON.parse(result.project.read("console.json"));
    expect(lines.length).toBeLessThanOrEqual(38);
    expect(lines.slice(0, 5)).toEqual([
      "  ERROR 38 Warning: Row0: defaultProps will go soon soon soon soon soon soon so…",
      "           19 variants: Row0 (2), Row1 (2), Row10 (2), …",
      "           from a.test.js:2:48 (38)",
      "  ERROR  1 no canvas",
      "           from @acme/chart in a.test.js (1)",
    ]);
    const shown = lines.filter((line) => line.includes("unique item")).length;
    expect(lines).toContainEqual(
      expect.stringContaining(`and ${(1e4 - shown).toLocaleString("en")} more kinds`),
    );
    expect([groups.length, unusedRules]).toEqual([
      10_002,
      ["rules[0] (/never/)", `the watch's rules[0] ("retired")`],
    ]);
    expect(lines).toContain("    rules[0] (/never/)");
  });

  test("lists an error that it saw once, and names no unused rule after a partial run", async () => {
    // Jest 29 puts its module wrapper on the first line of a file that it does not transform.
    const files = { "a.test.js": `\ntest("a", () => { console.error("alone"); });` };
    const result = await run(files, `{ groupRepeats: true, rules: [{ match: "never" }] }`, {
      setup: ENTRY,
      args: ["a.test"],
    });
    expect(summaryOf(result)).toBe("  ERROR 1 alone\n          from a.test.js:2:27 (1)");
  });

  test("fails clearly on an outputFile that cannot be written, and lets the others finish", async () => {
    const result = await run(NOISY, `{ outputFile: "a.test.js/console.json" }`);
    expect(result.output).toMatch(
      /FAILED Cannot write the outputFile .*console\.json: E[^]*Tests: +2 passed/,
    );
    expect(result.code).toBe(1);
  });

  test("shows the streams that the watch captures", async () => {
    const files = {
      "watch.js": `require("mock-console-kit/jest").watchConsole({ capture: ["stderr"] });`,
      "a.test.js": `test("a", () => { process.stderr.write("from a logger\\n"); });`,
    };
    const result = await run(files, "{ groupRepeats: true }", { setup: ["./watch.js"] });
    expect(summaryOf(result)).toMatch(/^ {2}STDERR 1 from a logger\n/);
  });

  test("is not answered by a Jest that a test starts", async () => {
    const files = {
      "inner/package.json": JSON.stringify({
        jest: { transform: {}, testRegex: "inner.js", setupFilesAfterEnv: ENTRY },
      }),
      "inner/inner.js": `test("inner", () => { console.log("shown" + " inside"); });`,
      "a.test.js": `test("a", () => {
        const { stdout } = require("child_process").spawnSync(process.execPath, [process.argv[1]], { cwd: "inner" });
        expect(String(stdout)).toContain("shown inside");
      }, 60000);`,
    };
    expect((await run(files, "{}", { setup: ENTRY })).failures).toEqual([]);
  });

  test("names a temporary folder that does not exist", async () => {
    const result = await run(NOISY, "{}", { env: { TMPDIR: "/no/such/folder" } });
    expect([result.code, result.output]).toEqual([
      1,
      expect.stringContaining("the temporary folder /no/such/folder does not exist"),
    ]);
  });

  test("keeps logged text as text, and follows Jest's colours", async () => {
    const files = {
      "a.test.js": `test("a", () => { console.warn("\\x1b[2J\\x1b[31mwipe"); console.warn("__proto__"); });`,
    };
    const options = `{ rules: [{ match: /./, group: (message) => message }] }`;
    const plain = await run(files, options);
    expect(plain.output).toMatch(/WARN 1 \\u001b\[2Jwipe\n[^]*WARN 1 __proto__\n/);
    expect(plain.output).not.toContain("\x1b");
    const coloured = await run(files, options, { args: ["-i", "--colors"] });
    expect(coloured.output).toContain("\x1b[33mWARN\x1b[39m 1 \\u001b[2Jwipe");
  });

  test.each([
    [`{ byfile: true }`, '"byfile" is not an option. Did you mean "byFile"?'],
    [`{ rules: [{ match: "a" }, { match: 5 }] }`, "rules[1].match: 5 is not a pattern."],
    [
      `{ rules: [{ match: { args: [] } }] }`,
      "rules[0].match: args: a call reaches the reporter without its arguments.",
    ],
    [`[{ match: "a" }]`, "expected an object with any of rules, levels"],
  ])("stops at the start for the options %s", async (options, message) => {
    const result = await run(NOISY, options);
    expect([result.code, result.count("PASS")]).toEqual([1, 0]);
    expect(result.output).toContain(`mock-console-kit/reporter: ${message}`);
  });
});
