const fc = require("fast-check");
const { keyOf } = require("../../src/baseline/lines");
const { merge } = require("../../src/cli/merge");
const { compare } = require("../../src/cli/since");
const { folderWith } = require("./folder");

const warns = (warn, skipped) => ({ a: { warn, skipped } });
const x = (count, skipped) => warns({ x: count }, skipped);
const old = (count) => ({ a: { "format 2": { warn: { old: count } } } });

test.each([
  ["each side's change is added", x(5), [x(7), x(4)], x(6)],
  ["a change that sides made alike counts once", x(5), [x(7), x(7), x(4)], x(6)],
  ["a count does not go below 0", x(5), [x(1), x(2)], {}],
  ["an entry that one side removed keeps what another added", x(5), [{}, x(6)], x(1)],
  ["an empty base is no baseline", "", [x(1), warns({ y: 2 })], warns({ x: 1, y: 2 })],
  [
    "a test stays skipped if no side ran it",
    x(1, ["s", "t", "u"]),
    [x(2, ["s", "t"]), x(1, ["t", "u"])],
    x(2, ["t"]),
  ],
  [
    "a side that left an entry alone keeps out of its skipped",
    x(1),
    [x(2, ["t"]), x(1)],
    x(2, ["t"]),
  ],
  ["an old line that one side converted is gone", old(3), [x(3), old(3)], x(3)],
  ["an old line that both sides converted is not doubled", old(3), [x(3), x(2)], x(2)],
  [
    "a base of version 1 keeps its lines",
    JSON.stringify({ version: 1, files: x(1) }),
    [JSON.stringify({ version: 1, files: x(2) })],
    { a: { "format 1": { warn: { x: 2 } } } },
  ],
])("%s", (_, base, sides, expected) => {
  const files = Object.fromEntries(sides.map((side, index) => [`side${index}`, side]));
  const folder = folderWith({ base, ...files });
  const result = folder.run(["merge", "base", ...Object.keys(files)]);
  expect(result).toEqual({ code: 0, stdout: "", stderr: "" });
  expect(JSON.parse(folder.read("side0"))).toEqual({ version: 3, files: expected });
});

test("--output leaves the changed files alone", () => {
  const folder = folderWith({ base: x(1), ours: x(2), theirs: x(4) });
  const ours = folder.read("ours");
  folder.run(["merge", "base", "ours", "theirs", "--output", "new/out.json"]);
  expect(JSON.parse(folder.read("new/out.json")).files).toEqual(x(5));
  expect(folder.read("ours")).toBe(ours);
});

describe("for any baselines", () => {
  const lineOf = (formats) =>
    fc.record({
      format: fc.constantFrom(...formats),
      level: fc.constantFrom("warn", "error"),
      shape: fc.constantFrom("x", "y"),
      count: fc.integer({ min: 1, max: 4 }),
    });
  const baselineOf = (formats) => {
    const entry = fc.record({
      lines: fc.uniqueArray(lineOf(formats), { selector: keyOf, minLength: 1, maxLength: 6 }),
      skipped: fc.subarray(["s", "t"]),
    });
    return fc
      .dictionary(fc.constantFrom("a", "b"), entry)
      .map((all) => new Map(Object.entries(all)));
  };
  const baseline = baselineOf([1, 2, 3]);
  const sides = fc.array(baseline, { minLength: 1, maxLength: 4 });
  const holds = (...args) => fc.assert(fc.property(...args), { seed: 20261230, numRuns: 300 });

  const countsOf = (one) =>
    Object.fromEntries(
      [...one].flatMap(([file, { lines }]) =>
        lines.map((line) => [`${file} ${keyOf(line)}`, line.count]),
      ),
    );
  const contentOf = (one) => ({
    counts: countsOf(one),
    skipped: Object.fromEntries([...one].map(([file, { skipped }]) => [file, skipped])),
  });
  const expectSame = (one, other) => expect(contentOf(one)).toEqual(contentOf(other));

  test("the order of the sides does not matter", () => {
    holds(baseline, sides, baseline, (base, some, last) => {
      expectSame(merge(base, [last, ...some]), merge(base, [...some, last]));
    });
  });

  test("a side that changed nothing, or that repeats another, changes nothing", () => {
    holds(baseline, sides, (base, some) => {
      expectSame(merge(base, [base, ...some, some[0]]), merge(base, some));
    });
  });

  test("one changed side is the result", () => {
    holds(baseline, baseline, (base, side) => expectSame(merge(base, [side]), side));
  });

  test("shards that each update their own files give the whole update", () => {
    holds(baseline, baseline, (base, whole) => {
      const shards = ["a", "b"].map(
        (own) =>
          new Map([
            ...[...base].filter(([file]) => file !== own),
            ...[...whole].filter(([file]) => file === own),
          ]),
      );
      expectSame(merge(base, shards), whole);
    });
  });

  test("with no old lines, growth is exactly a count that is higher", () => {
    holds(baselineOf([3]), baselineOf([3]), (before, after) => {
      const was = countsOf(before);
      const higher = Object.entries(countsOf(after)).filter(([key, n]) => n > (was[key] ?? 0));
      expect(compare(before, after, () => []).added).toHaveLength(higher.length);
    });
  });

  test("what was added and removed accounts for the totals, whatever was renamed or converted", () => {
    const sum = (counts) => counts.reduce((total, count) => total + count, 0);
    const total = (one) => sum(Object.values(countsOf(one)));
    holds(baseline, baseline, (before, after) => {
      const { added, removed } = compare(before, after, () => ["a", "b"]);
      const changes = [...added, ...removed].map((one) => one.after - one.before);
      expect(sum(changes)).toBe(total(after) - total(before));
    });
  });
});
