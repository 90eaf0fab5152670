const fs = require("node:fs");
const fc = require("fast-check");
const { platform } = require("../../src/platform/platform");
const { entry, useBaselines, warns } = require("../support/held");
const { useReports } = require("../support/reports");

// Format 1 has one line for these, and format 3 one for each.
const OLD = "no <path>";
const [A, B, C] = ["no src/a.js", "no src/b.js", "no src/c.js"];
const old = (warn, name = "a.test.js") => ({ [name]: { "format 1": { warn } } });
const NOTICE = "has lines in an old format, which tells fewer problems apart. To convert them, run";

describe("under the watch alone", () => {
  const { at, held, inOneProcess, said, stored } = useBaselines();

  function runs(files, settings, ...texts) {
    const run = held(files, settings);
    return [run.test(warns(...texts)), run.end()].join("");
  }

  test("an old line judges by its own shapes, and the file says so once", () => {
    const run = held(entry({ [OLD]: 2 }), { version: 1 });
    expect([run.test(warns(A)), run.test(warns(B)), run.test(warns(C)), run.end()]).toEqual([
      "",
      "",
      expect.stringContaining("The baseline allows this file 2 such calls"),
      "",
    ]);
    expect(said()).toBe(
      `The baseline b.json ${NOTICE} the tests with MOCK_CONSOLE_BASELINE=prune.\n`,
    );
  });

  test("a file that uses none of them says nothing", () => {
    expect([runs({ ...entry({ [A]: 1 }), ...old({ [OLD]: 1 }, "b") }, {}, A), said()]).toEqual([
      "",
      "",
    ]);
  });

  test("a line of format 2 with a bundler's hash still matches after a rebuild", () => {
    expect(runs(entry({ "no logo-BcxlgtxD.png": 1 }), { version: 2 }, "no logo-Dkbo6ZEI.png")).toBe(
      "",
    );
  });

  test.each(["prune", "update"])(
    "%s replaces it by the shapes that used it, and shows the split",
    (mode) => {
      const files = { ...entry({ [OLD]: 4, plain: 1, gone: 1 }), ...entry({ other: 1 }, "b") };
      expect(runs(files, { mode, version: 1 }, A, B, A, "plain")).toBe("");
      expect(stored()).toEqual({
        ...entry({ [A]: 2, [B]: 1, plain: 1 }),
        ...old({ other: 1 }, "b"),
      });
      expect(said()).toContain(`Converted 2 old lines into 3, for 4 calls.
  a.test.js: WARN no <path>
  split into 2. Check that each is expected:
    2 × no src/a.js
    1 × no src/b.js
`);
      expect(runs(undefined, {}, C)).toContain("This is new since the baseline.");
    },
  );

  test("prune converts nothing of a file that did not run whole, and says why", () => {
    const run = held(old({ [OLD]: 2 }), { mode: "prune" });
    run.completeness.skipped = ["new"];
    expect([run.test(warns(A)), run.end(), stored()]).toEqual(["", "", old({ [OLD]: 2 })]);
    expect(said()).toContain("A line stays in format 1 until its test file has run whole");
  });

  test("an update of a part of a file raises the old line, and gives a new message a new one", () => {
    const run = held(old({ [OLD]: 1 }), { mode: "update" });
    run.completeness.cutShort = true;
    expect([run.test(warns(A, B, "fresh")), run.end()]).toEqual(["", ""]);
    expect(stored()["a.test.js"]).toEqual({
      warn: { fresh: 1 },
      "format 1": { warn: { [OLD]: 2 } },
    });
  });

  test.each([
    [[A], { [A]: 4 }],
    [Array(9).fill(A), { [A]: 4 }],
    [[A, A, A, A, A, B], { [A]: 2, [B]: 2 }],
  ])("with counts: false, the calls %j share the stored number", (texts, expected) => {
    const settings = { mode: "prune", baseline: { counts: false } };
    expect([runs(old({ [OLD]: 4 }), settings, ...texts), stored()]).toEqual(["", entry(expected)]);
  });

  test("an old line and the new one that a merge has put beside it add up", () => {
    const files = { "a.test.js": { warn: { [A]: 2 }, "format 1": { warn: { [OLD]: 1 } } } };
    expect(runs(files, {}, A, A, A, A)).toContain("1 unexpected console call");
    expect([runs(files, { mode: "prune" }, A, A, A), stored()]).toEqual(["", entry({ [A]: 3 })]);
  });

  test("a line that volatile shapes again is converted", () => {
    const settings = { mode: "prune", version: 2, baseline: { volatile: [/(?<=user )\w+/] } };
    expect([runs(entry({ "user ann left": 1 }), settings, "user bob left"), stored()]).toEqual([
      "",
      entry({ "user # left": 1 }),
    ]);
  });

  test("volatile leaves the facts of a stored line alone", () => {
    const settings = { baseline: { volatile: [/(?<=user )\w+/] } };
    const failed = (user, status) => `user ${user} got status ${status}`;
    runs({}, { mode: "update" }, failed("ann", 404));
    expect([404, 500].map((status) => runs(undefined, settings, failed("bob", status)))).toEqual([
      "",
      expect.stringContaining("This is new since the baseline."),
    ]);
  });

  test("a browser judges by the text that it had when the line was stored", () => {
    const run = held(entry({ "Error: outer": 1 }), { version: 2 });
    const { layOut } = platform;
    platform.layOut = undefined;
    const failure = run.test(() => {
      console.warn(Object.assign(new Error("outer"), { stack: "Error: outer\nand more" }));
    });
    platform.layOut = layOut;
    expect(failure).toBe("");
  });

  describe("a file that borrows an old line at import", () => {
    const LENDER = old({ [OLD]: 1 }, "lender.test.js");
    const as = (name, files, mode, text) => {
      fs.writeFileSync(at(name), "");
      const run = held(files, { mode, layout: "isolated" });
      run.file.path = at(name);
      run.watch({ baseline: "b.json" });
      console.warn(text);
      return run.end();
    };

    test.each([
      [["lender.test.js", "new.test.js"], A],
      [["new.test.js", "lender.test.js"], A],
      [["lender.test.js", "new.test.js"], B],
      [["new.test.js", "lender.test.js"], B],
    ])("stays green through a prune of %j, when it logs %j", (order, text) => {
      const textOf = (name) => (name === "new.test.js" ? text : A);
      const failures = ["prune", undefined].flatMap((mode) =>
        order.map((name, index) =>
          as(name, mode && !index ? LENDER : undefined, mode, textOf(name)),
        ),
      );
      expect(failures).toEqual(["", "", "", ""]);
      expect(JSON.stringify(stored())).not.toContain("format");
    });

    test.each([
      ["first", ["new.test.js", [A], []], ["lender.test.js", [], []]],
      ["last", ["lender.test.js", [], []], ["new.test.js", [A], []]],
    ])(
      "takes it over where it has become the one to load the module, and ends %s",
      (_, ...steps) => {
        expect(inOneProcess(LENDER, { mode: "prune" }, ...steps)).toEqual([]);
        expect(stored()).toEqual(entry({ [A]: 1 }, "new.test.js"));
      },
    );
  });
});

describe("in the reporter", () => {
  const { at, report, write } = useReports();
  const OPTIONS = { baseline: "b.json", outputFile: "out.json" };
  const read = (name) => JSON.parse(fs.readFileSync(at(name)));
  const atImport = (message) => ({ message, atImport: true });
  function prune(files, calls, settings) {
    write({ "b.json": JSON.stringify({ version: 1, files }) });
    const result = report(OPTIONS, calls, { mode: "prune", ...settings });
    return { ...result, files: read("b.json").files, json: read("out.json").baseline };
  }

  test("a run that has used old lines says so once", () => {
    write({
      "b.json": JSON.stringify({
        version: 1,
        files: { ...entry({ [OLD]: 1 }, "a"), ...entry({ [OLD]: 1 }, "b") },
      }),
    });
    const { failures, text } = report(OPTIONS, { a: [A], b: [B] });
    expect([failures, text.split(NOTICE).length - 1]).toEqual([[], 1]);
    expect(read("out.json")).toMatchObject({ version: 1, baseline: { format: 1 } });
  });

  test("one prune migrates the file, and reports its formats", () => {
    const files = { ...entry({ [OLD]: 2 }), ...entry({ x: 1 }, "deleted.test.js") };
    const result = prune(files, { "a.test.js": [A, B] });
    expect(result).toMatchObject({
      failures: [],
      text: expect.stringMatching(
        /deleted.test.js: WARN \(1 → 0\) x[^]*split into 2[^]*from format 1 to format 3/,
      ),
      json: { format: 3, migratedFrom: 1, converted: [{ message: OLD, allowed: 2 }] },
    });
    expect(result.files).toEqual(entry({ [A]: 1, [B]: 1 }));
  });

  test("a prune accepts nothing new, and leaves the line that was exceeded", () => {
    const result = prune(entry({ [OLD]: 1, plain: 1 }), { "a.test.js": [A, B, "plain", "fresh"] });
    expect(result.failures).toEqual(["2 messages went over the baseline b.json."]);
    expect(result.files["a.test.js"]).toEqual({
      warn: { plain: 1 },
      "format 1": { warn: { [OLD]: 1 } },
    });
    expect([result.json.format, result.json.migratedFrom]).toEqual([1, undefined]);
  });

  test("a borrower gets a line of its own only for a shape that the lender lacks", () => {
    const calls = { "a.test.js": [A], same: [atImport(A)], other: [atImport(B)] };
    const { files, text } = prune(entry({ [OLD]: 1 }), calls);
    expect(files).toEqual({ ...entry({ [A]: 1 }), ...entry({ [B]: 1 }, "other") });
    expect(text).toMatch(/other: WARN no <path>\n +was known from another file's line/);
    expect(report(OPTIONS, calls).failures).toEqual([]);
  });

  test("a split file's setup is one call of an old line, and one of each new one", () => {
    const calls = { "a.test.js": [A, B, A, B].map(atImport) };
    const file = { split: true };
    const { failures, files } = prune(entry({ [OLD]: 1 }), calls, { file });
    expect([failures, files]).toEqual([[], entry({ [A]: 1, [B]: 1 })]);
    expect(report(OPTIONS, calls, { file }).failures).toEqual([]);
  });

  test("whatever passed before a prune passes after it, with no old line", () => {
    const call = fc.record({ message: fc.constantFrom(A, B, C, "plain"), atImport: fc.boolean() });
    const count = fc.nat(3);
    const file = fc.tuple(
      fc.record({ [OLD]: count, plain: count }),
      fc.array(call, { maxLength: 3 }),
    );
    const spread = fc.constantFrom({}, { split: true }, { findings: { process: "one" } });
    const holds = (all, file, counts) => {
      const files = Object.assign({}, ...all.map(([warn], index) => entry(warn, `t${index}`)));
      const calls = Object.fromEntries(all.map(([, some], index) => [`t${index}`, some]));
      const run = (mode, given = calls) =>
        report({ baseline: { file: "b.json", counts } }, given, { mode, file }).failures;
      write({ "b.json": JSON.stringify({ version: 1, files }) });
      const before = run("");
      expect(run("prune")).toEqual(before);
      if (before.length) return;
      expect(run("")).toEqual([]);
      expect(fs.readFileSync(at("b.json"), "utf8")).not.toContain("format");
    };
    const files = fc.array(file, { minLength: 1, maxLength: 3 });
    fc.assert(fc.property(files, spread, fc.boolean(), holds), { seed: 3, numRuns: 200 });
  });
});
