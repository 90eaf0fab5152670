const fs = require("node:fs");
const { watched } = require("../../src/core/scope/watched");
const { Collector } = require("../../src/report/collector");
const { entry, useBaselines, warns } = require("../support/held");

const { at, held, inOneProcess, said, stored } = useBaselines();
const ACCEPT = "To accept it as it is, run the tests with MOCK_CONSOLE_BASELINE=update.";

test("tests use up the allowance, and a retry gets its share back", () => {
  const run = held(entry({ "slow #": 2 }));
  expect([
    run.test(warns("slow 1")),
    run.test(warns("slow 2")),
    run.test(warns("slow 3"), { previous: run.last }),
  ]).toEqual(["", "", ""]);
  expect(run.test(warns("slow 4"))).toContain(
    "\n\nThe baseline allows this file 2 such calls, and it has made more.\n" +
      `The new one may also be among those of earlier tests:\n  1 in "t"\n  1 in "t"\n${ACCEPT}`,
  );
  expect(run.test(warns("fast"))).toContain(`\n\nThis is new since the baseline.\n${ACCEPT}`);
  expect([run.end(), stored()]).toEqual(["", entry({ "slow #": 2 })]);
});

test("one call too many names the earlier tests that made such calls, up to ten", () => {
  const run = held(entry({ old: 24, other: 1 }));
  run.test(warns("other"), { name: "unrelated" });
  for (let index = 1; index <= 12; index++) run.test(warns("old", "old"), { name: `t${index}` });
  const [, list] = run.test(warns("old"), { name: "last" }).split("earlier tests:\n");
  expect(list).toMatch(/^ {2}2 in "t1"\n[^]* 2 in "t10"\n {2}… and 2 more tests\nTo accept/);
  expect(list).not.toMatch(/unrelated|last/);
});

test("a similar message that has gone suggests volatile, which then works", () => {
  const files = entry({ "session k3j9x0aa expired": 1 });
  const run = held(files);
  const [offered] = /volatile: \[.*\]/.exec(run.test(warns("session zz81mq7p expired")));
  run.end();
  expect(
    held(files, { baseline: eval(`({ ${offered} })`) }).test(warns("session zz81mq7p expired")),
  ).toBe("");
});

test("a renamed file is recognised", () => {
  expect(held(entry({ old: 1 }, "gone.test.js")).test(warns("old"))).toContain(
    "a.test.js looks like gone.test.js, renamed.",
  );
});

test.each([
  ["update", {}, { more: 2, fewer: 1, fresh: 1 }],
  ["prune", {}, { more: 1, fewer: 1 }],
  ["update", { cutShort: true }, { more: 2, fewer: 2, fixed: 1, fresh: 1 }],
])("%s with the completeness %j stores %j", (mode, completeness, expected) => {
  const run = held(
    { ...entry({ more: 1, fewer: 2, fixed: 1 }), ...entry({ x: 1 }, "gone.test.js") },
    { mode, baseline: { failOnStale: true } },
  );
  Object.assign(run.completeness, completeness);
  expect(run.test(warns("more", "more", "fewer", "fresh")) === "").toBe(mode === "update");
  expect([run.end(), stored()]).toEqual([
    "",
    { ...entry(expected), ...entry({ x: 1 }, "gone.test.js") },
  ]);
});

test("an update after a retry lowers nothing", () => {
  const run = held(entry({ once: 1 }), { mode: "update" });
  run.test(warns("once"));
  run.test(undefined, { previous: run.last });
  expect([run.end(), stored()]).toEqual(["", entry({ once: 1 })]);
});

test("failOnStale lists what was logged less", () => {
  const run = held(entry({ fewer: 2, same: 1 }), { baseline: { failOnStale: true } });
  run.test(warns("fewer", "same"));
  expect(run.end()).toBe(
    "The baseline allows more of 1 message than this file logs:\n  warn (2 → 1) fewer\n\nTo shrink it, run the tests with MOCK_CONSOLE_BASELINE=prune.",
  );
});

test("the same baseline, given again, keeps its counts", () => {
  const run = held(entry({ old: 1 }));
  run.test(warns("old"));
  run.watch({ baseline: "b.json", print: "never" });
  expect(run.test(warns("old"))).toContain("allows this file 1 such call,");
});

test("a reporter gets the counts, and does the writing", () => {
  const collector = new Collector({ frames: "place" });
  const run = held(undefined, { mode: "update", collector });
  run.test(warns("old"));
  run.end();
  expect(collector.collection.baseline.measurement.noise).toMatchObject([
    { shape: "old", count: 1 },
  ]);
  expect(fs.readdirSync(at())).toEqual(["a.test.js"]);
});

test.each([
  [
    undefined,
    {},
    "does not exist. To create it, run the tests once with MOCK_CONSOLE_BASELINE=update.",
  ],
  [
    undefined,
    { project: { readFile: fs.readFileSync } },
    '=update, and "mock-console-kit/reporter" in the reporters.',
  ],
  [
    {},
    { layout: "split", mode: "prune" },
    "watchConsole: here only the reporter can prune the baseline.",
  ],
  [
    {},
    { layout: "split", baseline: { failOnStale: true } },
    "only the reporter can find stale entries in the baseline.",
  ],
])("the baseline %j with %j is refused", (files, settings, message) => {
  expect(() => held(files, settings)).toThrow(message);
});

test("failOnStale passes a file that logs all that it may", () => {
  const run = held(entry({ same: 1 }), { baseline: { failOnStale: true } });
  expect([run.test(warns("same")), run.end()]).toEqual(["", ""]);
});

test("a runner that cannot say how much ran, or a file that fails to load, lowers nothing", () => {
  const files = entry({ old: 1 });
  held(files, { mode: "update", completeness: () => ({ skipped: [], cutShort: true }) }).end();
  expect(stored()).toEqual(files);
  held(files, { mode: "update" }).model.failToLoad();
  expect(stored()).toEqual(files);
});

test("calls past the record limit use up the allowance too", () => {
  const many = (count) => () => warns(...Array(count).fill("many"))();
  const files = entry({ many: 10_001 });
  const run = held(files);
  expect([run.test(many(10_001)), run.test(many(1))]).toEqual([
    "",
    expect.stringContaining("allows this file 10,001 such calls"),
  ]);
});

test("a message that the file still logs is not offered as the one that has changed", () => {
  const run = held(entry({ "session abc expired": 1 }));
  expect(run.test(warns("session abc expired", "session xyz expired"))).toContain(
    `This is new since the baseline.\n${ACCEPT}`,
  );
});

test("a file, or a level, that has no allowance is new", () => {
  const run = held(entry({ other: 1 }, "gone.test.js"));
  expect(run.test(warns("old"))).toContain("This is new since the baseline.");
  run.end();
  expect(held(entry({ old: 1 })).test(() => console.error("old"))).toContain("This is new since");
});

test("failOnStale lists ten messages, and leaves those that went over to their tests", () => {
  const stale = Object.fromEntries([..."abcdefghijk"].map((name) => [name, 1]));
  const run = held(entry(stale), { baseline: { failOnStale: true } });
  run.test(warns("Over"));
  const lines = run.end().split("\n");
  expect([lines[0], lines.at(-3)]).toEqual([
    "The baseline allows more of 11 messages than this file logs:",
    "  warn (1 → 0) j",
  ]);
});

test("a run that only checks leaves the file's bytes alone, also where tests are split", () => {
  const files = entry({ old: 1 });
  held(files, { layout: "split" }).end();
  expect(fs.readFileSync(at("b.json"), "utf8")).toBe(JSON.stringify({ version: 3, files }));
});

describe("noise at import", () => {
  const OTHER = entry({ "setup #": 1 }, "other.test.js");

  test("is known from any file's entry, however often it comes", () => {
    const run = held(OTHER);
    warns("setup 1", "setup 2")();
    expect([run.test(), run.end()]).toEqual(["", ""]);
  });

  test("fails where no entry has it on its level", () => {
    const run = held(OTHER);
    console.error("setup 1");
    expect(run.end()).toMatch(/1 unexpected console call at import:\n {2}error {2}setup 1/);
  });

  test.each([
    ["another file's entry", OTHER],
    ["its own entry", { ...OTHER, ...entry({ "setup #": 1 }) }],
  ])("in %s does not excuse a test that logs the same", (_, files) => {
    const run = held(files);
    console.warn("setup 1");
    expect([run.test(warns("setup 2")), run.end()]).toEqual([
      expect.stringContaining("warn  setup 2"),
      "",
    ]);
  });

  test("that a matcher has excused leaves the allowance to the tests", () => {
    const run = held(entry({ old: 1 }));
    console.warn("old");
    for (const call of watched().current().unexpected.calls) call.occurrence.excused = true;
    expect([run.test(warns("old")), run.end()]).toEqual(["", ""]);
  });
});

describe("where files share their modules", () => {
  test("the first call of a known message may come in any file, but not the second", () => {
    const steps = [
      ["b.test.js", [], ["once"]],
      ["c.test.js", [], ["once"]],
    ];
    expect(inOneProcess(entry({ once: 1 }), {}, ...steps)).toEqual([
      expect.stringContaining("The baseline has this message for 1 other file, but not for this"),
    ]);
  });

  test("a module's noise does not use up the allowance of the file that loads it first", () => {
    const files = { ...entry({ old: 2 }), ...entry({ old: 1 }, "b.test.js") };
    expect(inOneProcess(files, {}, ["b.test.js", ["old", "old"], ["old"]])).toEqual([]);
  });

  test.each([[{ mode: "prune" }], [{ baseline: { failOnStale: true } }]])(
    "with %j, what another file logged first has not gone",
    (settings) => {
      const files = entry({ loading: 2, once: 1 });
      const steps = [
        ["b.test.js", ["loading", "loading"], ["once"]],
        ["a.test.js", [], []],
      ];
      expect([inOneProcess(files, settings, ...steps), stored()]).toEqual([[], files]);
    },
  );

  test("prune drops a message from one file while another still logs it", () => {
    const kept = entry({ old: 1 }, "b.test.js");
    const steps = [
      ["b.test.js", [], ["old"]],
      ["a.test.js", [], []],
    ];
    inOneProcess({ ...entry({ old: 1 }), ...kept }, { mode: "prune" }, ...steps);
    expect(stored()).toEqual(kept);
  });

  test("a second run of the same code does not drop what only the first can log", () => {
    const settings = { mode: "update", layout: "shared" };
    const run = held({}, settings);
    console.warn("loading");
    run.end();
    held(undefined, settings).end();
    expect(stored()).toEqual(entry({ loading: 1 }));
  });
});

describe("a count that varies", () => {
  const baseline = { counts: false, failOnStale: true };

  test("fails with the option and a rule, which works when pasted", () => {
    const files = entry({ "poll # failed": 1 });
    const run = held(files);
    const failure = run.test(warns("poll 1 failed", "poll 2 failed"));
    run.end();
    expect(failure).toContain("give the baseline counts: false, or add a rule as above.");
    const [rule] = /\{ match: .*/.exec(failure);
    const next = held(files);
    next.watch({ baseline: "b.json", rules: eval(`[${rule}]`) });
    expect(next.test(warns("poll 3 failed", "poll 4 failed"))).toBe("");
  });

  test.each([1, 3])("passes as %i calls with counts: false, and a new message fails", (count) => {
    const run = held(entry({ poll: 2 }), { baseline });
    const known = run.test(warns(...Array(count).fill("poll")));
    expect([known, run.test(warns("fresh")), run.end()]).toEqual([
      "",
      expect.stringContaining("This is new since the baseline."),
      "",
    ]);
  });

  test("is stale with counts: false only once it has gone", () => {
    expect(held(entry({ poll: 2 }), { baseline }).end()).toContain("warn (2 → 0) poll");
  });

  test.each([
    ["prune", { more: 1, fewer: 2 }],
    ["update", { more: 1, fewer: 2, fresh: 1 }],
  ])("is left as it is by %s with counts: false", (mode, expected) => {
    const run = held(entry({ more: 1, fewer: 2, gone: 1 }), { baseline, mode });
    run.test(warns("more", "more", "fewer", "fresh"));
    expect([run.end(), stored()]).toEqual(["", entry(expected)]);
  });
});

test("of the files that store one message, the fifth says which rule would replace it", () => {
  const counts = [3, 4, 5].map((others) => {
    const entries = [..."bcdef"]
      .slice(0, others)
      .map((name) => [name, { warn: { everywhere: 1 } }]);
    const run = held(Object.fromEntries(entries), { mode: "update" });
    for (const [name] of entries) fs.writeFileSync(at(name), "");
    run.test(warns("everywhere"));
    run.end();
    return said().split("At least").length - 1;
  });
  expect(counts).toEqual([0, 1, 1]);
  expect(said()).toMatch(/^At least 5 entries .* would replace them:\n {2}\{ match: .*everywhere/m);
});

test("an entry that another project may share can rise, but not fall or be stale", () => {
  const project = { sharesEntry: true };
  const run = held(entry({ theirs: 1 }), { project, mode: "update" });
  run.test(warns("ours"));
  run.end();
  expect(stored()).toEqual(entry({ theirs: 1, ours: 1 }));
  expect(held(undefined, { project, baseline: { failOnStale: true } }).end()).toBe("");
});

test("a test process leaves the entry that its file was renamed from", () => {
  const run = held(entry({ old: 1 }, "gone.test.js"), { mode: "update" });
  run.test(warns("old"));
  expect([run.end(), Object.keys(stored())]).toEqual(["", ["a.test.js", "gone.test.js"]]);
});

test("a project that the runner will not name is refused", () => {
  expect(() => held({}, { name: "Jest", project: { unknown: true } })).toThrow(
    "cannot tell which project of this Jest is running",
  );
});

describe("a message that other files' entries have", () => {
  const SIX = Object.assign({}, ...[..."bcdefg"].map((name) => entry({ "old API": 1 }, name)));
  beforeEach(() => Object.keys(SIX).forEach((name) => fs.writeFileSync(at(name), "")));

  test.each([3, 2])("of format %i fails with their number and a rule that works", (version) => {
    const run = held(SIX, { version });
    const failure = run.test(warns("old API"));
    const [, rule] = /for 6 other files, but not for this one\. .*a rule:\n(.*)/.exec(failure);
    expect(failure).not.toContain("is new");
    run.watch({ baseline: "b.json", rules: eval(`[${rule}]`) });
    expect(run.test(warns("old API"))).toBe("");
  });

  test("is told from a new one in the same test", () => {
    expect(held(SIX).test(warns("old API", "fresh"))).toMatch(
      /Of "old API":\nThe baseline has this message for 6 .*\n.*\nOf "fresh":\nThis is new since/,
    );
  });
});

describe("with no reporter, a test file says", () => {
  const FILES = entry({ more: 1, same: 1, gone: 2 });
  const saidBy = (mode, body) => {
    const run = held(FILES, { mode });
    run.test(body);
    run.end();
    return said();
  };

  test("what an update has accepted and dropped, errors first", () => {
    const body = () => (warns("more", "more", "same")(), console.error("disk full"));
    expect(saidBy("update", body)).toBe(`Updated the baseline b.json: 2 up, 1 down.
Accepted 2 calls:
  a.test.js: ERROR (new, 1) disk full
  a.test.js: WARN (1 → 2) more
Dropped 2 calls:
  a.test.js: WARN (2 → 0) gone
`);
  });

  test("five of many messages, and how many more", () => {
    expect(saidBy("update", warns(..."stuvwxyz"))).toContain("1) w\n  … and 3 more messages\n");
  });

  test("what a prune has dropped", () => {
    expect(saidBy("prune", warns("more", "same"))).toBe(
      "Pruned the baseline b.json: 1 down.\nDropped 2 calls:\n  a.test.js: WARN (2 → 0) gone\n",
    );
  });

  test("nothing where nothing has changed", () => {
    expect(saidBy("update", warns("more", "same", "gone", "gone"))).toBe("");
  });
});
