// Counts of work, and not times.
jest.mock("../../src/shapes/pattern", () => {
  const real = jest.requireActual("../../src/shapes/pattern");
  return { ...real, ruleFor: jest.fn(real.ruleFor) };
});

const fs = require("node:fs");
const { Allowances } = require("../../src/baseline/allowances");
const { platform } = require("../../src/platform/platform");
const { ruleFor } = require("../../src/shapes/pattern");
const { entry, useBaselines, warns } = require("../support/held");
const { useReports } = require("../support/reports");

const wordFor = (number) => `q${String(number).replace(/\d/g, (digit) => "ghijklmnop"[digit])}`;
const suiteOf = (size) => Array.from({ length: size }, (_, index) => wordFor(index));
const entriesOf = (words, folder) =>
  Object.assign({}, ...words.map((word) => entry({ [word]: 1, common: 1 }, folder + word)));

describe("files that share a process", () => {
  const { held, inOneProcess } = useBaselines();

  function workFor(size, folder) {
    const spies = [
      jest.spyOn(Allowances.prototype, "allowed"),
      jest.spyOn(Allowances.prototype, "aliasesOf"),
      jest.spyOn(platform.files, "existsSync"),
      jest.spyOn(platform.files, "readFileSync"),
    ];
    const steps = suiteOf(size).map((word) => [word, [], [word, "common"]]);
    const settings = { baseline: { failOnStale: true } };
    const failures = inOneProcess(entriesOf(suiteOf(size), folder), settings, ...steps);
    const calls = spies.map(({ mock }) => mock.calls.length);
    for (const spy of spies) spy.mockRestore();
    return { failures, reads: calls.pop(), work: calls.reduce((sum, count) => sum + count) };
  }

  test("read the baseline once, and cost the same each", () => {
    const [few, many] = [workFor(20, ""), workFor(200, "")];
    expect([many.failures, many.reads]).toEqual([[], 1]);
    expect(many.work).toBeLessThan(few.work * 11);
  });

  test("that have all moved are each found by a look-up", () => {
    const steps = suiteOf(200).map((word) => [word, [], [word, word]]);
    const allowed = jest.spyOn(Allowances.prototype, "allowed");
    const failures = inOneProcess(entriesOf(suiteOf(200), "old/"), {}, ...steps);
    const { length } = allowed.mock.calls;
    allowed.mockRestore();
    expect(failures.map((text) => /\S+ looks like \S+/.exec(text)[0])).toEqual(
      suiteOf(200).map((word) => `${word} looks like old/${word},`),
    );
    expect(length).toBeLessThan(200 * 20);
  });

  test("build no advice for a message that the baseline knows", () => {
    ruleFor.mockClear();
    for (const mode of [undefined, "update"]) {
      const run = held(entry({ known: 1 }), { mode });
      expect([run.test(warns("known")), run.end()]).toEqual(["", ""]);
    }
    expect(ruleFor).not.toHaveBeenCalled();
  });
});

describe("the reporter", () => {
  const { at, report } = useReports();

  test("builds only the rules that it shows", () => {
    const words = suiteOf(30);
    const warn = Object.fromEntries(words.map((word) => [word, 1]));
    fs.writeFileSync(at("b.json"), JSON.stringify({ version: 3, files: entry(warn) }));
    ruleFor.mockClear();
    const { text } = report({ baseline: "b.json" }, { "a.test.js": [...words, ...words] });
    expect([text.match(/match:/g).length, ruleFor.mock.calls.length]).toEqual([3, 3]);
  });
});
