const { Call, occur } = require("../../src/core/call/call");
const { Origin } = require("../../src/core/call/origin");
const { Quota } = require("../../src/baseline/quota");
const { expand } = require("../../src/report/collection");
const { Collector } = require("../../src/report/collector");
const { entry, useBaselines, warns } = require("../support/held");
const { useReports } = require("../support/reports");

/** Leaves each quota room for so many things, since the real ones take seconds to fill. */
function roomFor(count) {
  const taken = new Map();
  jest.spyOn(Quota.prototype, "take").mockImplementation(function () {
    return taken.set(this, (taken.get(this) ?? 0) + 1).get(this) <= count;
  });
}
afterEach(() => jest.restoreAllMocks());

test("a quota counts texts and their overhead", () => {
  const quota = new Quota(1, 100);
  const [half, rest] = [499_900, 499_901].map((length) => "x".repeat(length));
  expect([quota.take(half), quota.take(rest), quota.take(half)]).toEqual([true, false, true]);
});

describe("a test file that logs more than it can send", () => {
  const { report, write } = useReports();
  const huge = (letter) => new Call("log", [letter.repeat(20e6)], occur(new Origin("")));
  function collect(each) {
    const collector = new Collector({ frames: "headed" });
    const calls = [..."abcd"].map(huge);
    for (const call of calls) each(collector, call);
    return { collector, calls };
  }
  const sent = ({ collector }) => ({
    "a.test.js": collector.collection.counted.map((one) => ({ ...one, message: one.message[0] })),
  });
  const held = () => collect((collector, call) => collector.withhold(call));
  const FAILED = [
    expect.stringMatching(/a\.test\.js logged over 50 MB .* print or check the rest/),
  ];

  test("sends a count for the rest, and the summary says so", () => {
    const files = sent(held());
    expect(files["a.test.js"].map(({ count }) => count)).toEqual([1, 1, 2]);
    expect(report({}, files)).toEqual({
      failures: [],
      text: expect.stringContaining("has left the rest out of this summary"),
    });
  });

  test.each([
    [{ rules: [{ match: "z", fail: true }] }],
    [{ baseline: { file: "b.json", levels: ["log"] } }],
  ])("fails a run with %j, which the rest might have failed", (options) => {
    write({ "b.json": `{ "version": 3, "files": {} }` });
    expect(report(options, sent(held())).failures).toEqual(FAILED);
  });

  test("fails the run if lines were lost", () => {
    const printed = collect((collector, call) =>
      collector.addLine({ type: "log", message: "line", origin: "", call: collector.count(call) }),
    );
    expect(report({}, sent(printed)).failures).toEqual(FAILED);
  });

  test("still prints what a failing test had held", () => {
    const { collector, calls } = held();
    collector.release("Console output", calls.slice(-1));
    expect(expand(collector.collection).at(-1).message).toMatch(/^ddd/);
  });
});

describe("past the limit on kinds of message", () => {
  const MANY = [..."wxyz"].map((name) => `no src/${name}.js`);
  const REFUSED =
    "a.test.js takes the run past 50 MB of distinct messages that the baseline lacks.";

  describe("the watch", () => {
    const { held, stored } = useBaselines();

    test("still knows each line, old ones too", () => {
      roomFor(1);
      const run = held({
        "a.test.js": { warn: { known: 1 }, "format 1": { warn: { "no <path>": 4 } } },
      });
      const bodies = [warns(...MANY), warns("known"), warns("fresh"), warns("no src/a.js")];
      expect(bodies.map((body) => run.test(body) === "")).toEqual([true, true, false, false]);
    });

    test("refuses an update, and changes nothing", () => {
      roomFor(1);
      const run = held(entry({ known: 1 }), { mode: "update" });
      run.test(warns(...MANY));
      expect([run.end(), stored()]).toEqual([
        expect.stringContaining(REFUSED),
        entry({ known: 1 }),
      ]);
    });
  });

  describe("the reporter", () => {
    const { report } = useReports();

    test("refuses an update", () => {
      roomFor(1);
      const { failures } = report(
        { baseline: "b.json" },
        { "a.test.js": MANY },
        { mode: "update" },
      );
      expect(failures).toEqual([expect.stringContaining(REFUSED)]);
    });

    test("counts the calls that it has no group for", () => {
      roomFor(1);
      const { failures, text } = report({ groupRepeats: true }, { "a.test.js": MANY });
      expect([failures, text]).toEqual([[], expect.stringContaining("leave out 3 calls")]);
    });
  });
});
