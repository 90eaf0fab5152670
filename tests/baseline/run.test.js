const fs = require("node:fs");
const { useReports } = require("../support/reports");

const { at, report, write } = useReports();
const stored = (name = "b.json") => JSON.parse(fs.readFileSync(at(name))).files;
const baseline = (files) => JSON.stringify({ version: 3, files });
const warn = (counts) => ({ warn: counts });

describe("a baseline that packages share", () => {
  const FILES = {
    "packages/a/a.test.js [a]": warn({ "old in packages/a/src/x.js": 1 }),
    "packages/b/b.test.js [b]": warn({ old: 1 }),
    "packages/b/deleted.test.js [b]": warn({ old: 1 }),
  };
  const inPackage = (file, mode, ...more) =>
    report(
      { baseline: file },
      { "packages/a/a.test.js": [`old in ${at("packages/a/src/x.js")}`, ...more] },
      { folder: "packages/a", mode },
    );
  beforeEach(() =>
    write({
      "package.json": "{}",
      "packages/a/package.json": "{}",
      "packages/b/b.test.js": "",
      "b.json": baseline(FILES),
    }),
  );

  test.each([undefined, "prune", "update"])(
    "is passed and untouched by one package, in the mode %s",
    (mode) => {
      for (const file of [at("b.json"), "b.json", "../../b.json"]) {
        expect(inPackage(file, mode).failures).toEqual([]);
        expect(fs.readFileSync(at("b.json"), "utf8")).toBe(baseline(FILES));
      }
      expect(fs.existsSync(at("packages/a/b.json"))).toBe(false);
    },
  );

  test("fails on a package's new noise", () => {
    expect(inPackage("b.json", undefined, "fresh").text).toContain(
      "packages/a/a.test.js [a]: WARN (new, 1) fresh",
    );
  });

  test("gets the whole run's keys when a package creates it", () => {
    inPackage(at("config/new.json"), "update");
    expect(Object.keys(stored("config/new.json"))).toEqual(["packages/a/a.test.js"]);
  });

  test("keeps its keys where they start at the package", () => {
    write({ "b.json": baseline({ "a.test.js": warn({ "old in src/x.js": 1 }) }) });
    expect(inPackage(at("b.json")).failures).toEqual([]);
  });

  test("is not taken over by a package that records its own", () => {
    write({ "b.json": baseline({ "packages/b/b.test.js": warn({ old: 1 }) }) });
    inPackage("b.json", "update");
    expect(Object.keys(stored("packages/a/b.json"))).toEqual(["a.test.js"]);
  });
});

describe("the reporter's own baseline", () => {
  const OPTIONS = { baseline: "b.json" };
  const atImport = (message) => ({ message, atImport: true });

  test.each([
    [true, []],
    [false, ["deleted.test.js"]],
  ])("forgets a deleted file only in a whole run (%s)", (whole, names) => {
    write({ "b.json": baseline({ "deleted.test.js": warn({ old: 1 }) }) });
    report(OPTIONS, { "a.test.js": [] }, { mode: "prune", whole });
    expect(Object.keys(stored())).toEqual(names);
  });

  test("knows noise at import from any entry, which prune then keeps", () => {
    write({ "b.json": baseline({ "deleted.test.js": warn({ setup: 1, old: 1 }) }) });
    const { failures } = report(OPTIONS, { "new.test.js": [atImport("setup")] }, { mode: "prune" });
    expect([failures, stored()]).toEqual([[], { "deleted.test.js": warn({ setup: 1 }) }]);
  });

  test("lets a message that is logged once move between files that share a process", () => {
    write({ "a.test.js": "", "b.json": baseline({ "a.test.js": warn({ once: 1 }) }) });
    const failuresWith = (findings) =>
      report(OPTIONS, { "b.test.js": ["once"] }, { file: { findings } }).failures;
    expect([failuresWith({ process: "one" }), failuresWith({})]).toEqual([
      [],
      ["1 message went over the baseline b.json."],
    ]);
  });

  test("counts a split file's setup once, however many workers ran it", () => {
    const calls = [atImport("hook"), atImport("hook"), "hook"];
    report(OPTIONS, { "a.test.js": calls }, { mode: "update", file: { split: true } });
    expect(stored()).toEqual({ "a.test.js": warn({ hook: 2 }) });
  });

  test("names counts: false and a rule for a known message that came more often", () => {
    write({ "b.json": baseline({ "a.test.js": warn({ "poll failed": 1 }) }) });
    const files = { "a.test.js": ["poll failed", "poll failed"] };
    const [, rule] = /=update\.\n.*counts: false, or add a rule:\n(.*)/.exec(
      report(OPTIONS, files).text,
    );
    expect(report({ ...OPTIONS, rules: eval(`[${rule}]`) }, files).failures).toEqual([]);
    expect(report({ baseline: { file: "b.json", counts: false } }, files).failures).toEqual([]);
  });

  test("says after each update which rule would replace many entries", () => {
    const files = Object.fromEntries([..."abcdef"].map((name) => [name, ["old API", name]]));
    report(OPTIONS, files, { mode: "update" });
    const { text } = report(OPTIONS, files, { mode: "update" });
    const [, rule] = /6 entries of the baseline have the warn "old API".*\n(.*)\n\n$/.exec(text);
    report({ ...OPTIONS, rules: eval(`[${rule}]`) }, files, { mode: "update" });
    expect(stored().a).toEqual(warn({ a: 1 }));
  });

  test("in watch mode, fails a run on a conflict and throws nothing", () => {
    write({ "b.json": "<<<<<<< HEAD" });
    expect(report(OPTIONS, { "a.test.js": [] }, { watching: true }).failures).toEqual([
      expect.stringContaining("has merge conflict markers"),
    ]);
  });

  test("in watch mode, writes nothing for a run that differs only in a number", () => {
    const options = { ...OPTIONS, groupRepeats: true, outputFile: "out.json" };
    const inodes = [1, 2, 3].map((time) => {
      report(options, { "a.test.js": [`took ${time} ms`] }, { mode: "update", watching: true });
      return ["b.json", "out.json"].map((name) => fs.statSync(at(name)).ino);
    });
    expect(inodes[2]).toEqual(inodes[1]);
  });
});

describe("what the reporter says", () => {
  const OPTIONS = { baseline: "b.json" };

  test("of an update is each new or higher allowance, up to a screenful, and the totals", () => {
    write({ "b.json": baseline({ a: warn({ old: 1 }) }) });
    const many = [..."abcdefghijklmnopqrstuvwxyz"].map((letter) => `noise ${letter}`);
    const files = { a: ["old", "old"], b: many, z: [{ level: "error", message: "disk full" }] };
    const { text } = report(OPTIONS, files, { mode: "update" });
    expect(text).toContain(`b.json: 28 up, 0 down.
  Accepted 28 calls:
    z: ERROR (new, 1) disk full
    a: WARN (1 → 2) old
    b: WARN (new, 1) noise a`);
    expect(text).toContain("noise n\n    … and 12 more messages");
  });

  test("of an accepted Error has the status that its first line lacks", () => {
    const message = "Error: boom\n    at a (/a.js:1:1) {\n  status: 500\n}";
    const { text } = report(OPTIONS, { a: [message] }, { mode: "update" });
    expect(text).toContain("a: WARN (new, 1) Error: boom {status: 500}");
  });

  test("of a message that other entries have is their number, and a rule that works", () => {
    write({ a: "", b: "", "b.json": baseline({ a: warn({ old: 1 }), b: warn({ old: 1 }) }) });
    const { text } = report(OPTIONS, { c: ["old"] });
    const [, rule] = /c: WARN \(1, known in 2 other files\) old[^]*add a rule:\n(.*)/.exec(text);
    expect(report({ ...OPTIONS, rules: eval(`[${rule}]`) }, { c: ["old"] }).failures).toEqual([]);
  });

  test.each([
    ["", {}],
    ["", { "gone.test.js": warn({ fresh: 1 }) }],
    ["update", {}],
    ["prune", { "::error::n.test.js": { "format 1": warn({ fresh: 1, "a\n::error::b": 1 }) } }],
  ])("in the mode %j never starts a line with a file's or a message's command", (mode, files) => {
    write({ "b.json": baseline(files) });
    const options = { ...OPTIONS, byFile: true, groupRepeats: true };
    const { text } = report(options, { "::error::n.test.js": ["fresh"] }, { mode });
    expect(text).toContain("./::error::n.test.js");
    expect(text).not.toMatch(/^\s*::/m);
  });
});
