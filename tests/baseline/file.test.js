const { spawn, spawnSync } = require("node:child_process");
const fs = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const fc = require("fast-check");
const {
  changeBaseline,
  decodeBaseline,
  readBaseline,
  writeBaseline,
} = require("../../src/baseline/file");
const { keyOf } = require("../../src/baseline/lines");
const { parseOptions } = require("../../src/report/options");
const { refusal } = require("../support/messages");

const V1 = fs.readFileSync(require.resolve("../fixtures/baseline-v1.json"), "utf8");
const folder = fs.mkdtempSync(join(tmpdir(), "baseline-"));
const path = join(folder, "baseline.json");
afterAll(() => fs.rmSync(folder, { recursive: true }));

test.each([
  ["as written", V1],
  ["with a BOM", `\ufeff${V1}`],
  ["with CRLF", V1.replaceAll("\n", "\r\n")],
  ["as UTF-16", Buffer.from(`\ufeff${V1}`, "utf16le")],
  ["as UTF-16 without a BOM", Buffer.from(V1, "utf16le")],
  ["as big-endian UTF-16", Buffer.from(`\ufeff${V1}`, "utf16le").swap16()],
  ["as big-endian UTF-16 without a BOM", Buffer.from(V1, "utf16le").swap16()],
])("a version 1 file saved %s opens whole", (_, content) => {
  fs.writeFileSync(path, content);
  expect(readBaseline(path).get("cart.test.js")).toEqual({
    lines: [
      { format: 1, level: "error", shape: "Error: request # failed after # in <path>", count: 1 },
      { format: 1, level: "error", shape: "__proto__", count: 1 },
      { format: 1, level: "warn", shape: "Größe of item# is deprecated", count: 3 },
    ],
    skipped: ["cart pays"],
  });
  changeBaseline(path, () => {});
  expect(fs.readFileSync(path).equals(Buffer.from(content))).toBe(true);
});

test("each line keeps its format, in a file that sorts them and sums equal ones", () => {
  const line = (format, level, shape, count) => ({ format, level, shape, count });
  const lines = [line(2, "warn", "b", 1), line(3, "warn", "b", 2), line(1, "log", "b", 3)];
  const more = [line(3, "warn", "a", 1), line(3, "warn", "b", 2), line(3, "error", "none", 0)];
  writeBaseline(path, new Map([["a.test.js", { lines: [...lines, ...more], skipped: ["t"] }]]));
  const entry = {
    warn: { a: 1, b: 4 },
    "format 1": { log: { b: 3 } },
    "format 2": { warn: { b: 1 } },
    skipped: ["t"],
  };
  const json = { version: 3, files: { "a.test.js": entry } };
  expect(fs.readFileSync(path, "utf8")).toBe(`${JSON.stringify(json, null, 2)}\n`);
});

test("any baseline is read as it was written", () => {
  const text = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.constantFrom("__proto__", "skipped", "7", "\n=======\n"),
  );
  const line = fc.record({
    format: fc.constantFrom(1, 2, 3),
    level: fc.constantFrom("warn", "error"),
    shape: text,
    count: fc.integer({ min: 1 }),
  });
  const entry = fc.record({
    lines: fc.uniqueArray(line, { selector: keyOf }),
    skipped: fc.array(text),
  });
  const unordered = (baseline) =>
    new Map(
      [...baseline].map(([name, { lines, skipped }]) => [
        name,
        [new Map(lines.map((one) => [keyOf(one), one.count])), skipped.toSorted()],
      ]),
    );
  const survives = (entries) => {
    writeBaseline(path, new Map(entries));
    expect(unordered(decodeBaseline(fs.readFileSync(path), ""))).toEqual(
      unordered(new Map(entries)),
    );
  };
  fc.assert(fc.property(fc.array(fc.tuple(text, entry), { maxLength: 3 }), survives), { seed: 1 });
});

describe("behind a symbolic link", () => {
  const [home, link] = ["shared", "link.json"].map((name) => join(folder, name));
  const target = join(home, "real.json");
  beforeEach(() => (fs.mkdirSync(home), fs.symlinkSync("shared/real.json", link)));
  afterEach(() => (fs.rmSync(home, { recursive: true }), fs.unlinkSync(link)));

  test("it is written through the link, under the target's lock, and keeps its mode", () => {
    fs.writeFileSync(target, V1);
    fs.chmodSync(target, 0o660);
    const during = changeBaseline(link, (baseline) => (baseline.clear(), fs.readdirSync(home)));
    expect({
      during,
      isLink: fs.lstatSync(link).isSymbolicLink(),
      mode: fs.statSync(target).mode & 0o777,
      entries: readBaseline(target).size,
    }).toEqual({ during: ["real.json", "real.json.lock"], isLink: true, mode: 0o660, entries: 0 });
  });

  test("it is created where the link leads", () => {
    changeBaseline(link, () => {});
    expect([fs.readlinkSync(link), fs.readdirSync(home)]).toEqual([
      "shared/real.json",
      ["real.json"],
    ]);
  });
});

test.each([
  ["", "is corrupt: Unexpected end of JSON input. Restore it from version control"],
  ["x\n::y", `is corrupt: Unexpected token 'x', "x ::y" is not valid JSON. Restore it`],
  ["[]", "is corrupt: its content is an Array, not an object"],
  ['{"files":{}}', "is corrupt: its version is undefined"],
  [
    '{"version":3,"files":{"a":{"format 2":1}}}',
    'is corrupt: "format 2" in "a" is 1, not an object',
  ],
  ['{"version":3,"files":{"a":{"skipped":[1]}}}', 'is corrupt: "skipped" in "a" is not a list of'],
  ['{"version":1}', 'is corrupt: "files" is undefined, not an object'],
  [V1.replace(": 3", ": -3"), 'is corrupt: the count of "Größe of item# is deprecated" is -3'],
  [V1.replace('"warn"', '"warning"'), 'is corrupt: "warning" in "cart.test.js" is not a level'],
  [
    V1.replace('"version": 1', '"version": 4'),
    "has version 4, but this release reads up to 3. Upgrade mock-console-kit",
  ],
  [
    `<<<<<<< HEAD\n${V1}=======\n>>>>>>> main\n`,
    "has merge conflict markers. Keep either side, then update it",
  ],
  [Buffer.from(V1, "latin1"), "is neither UTF-8 nor UTF-16. Save it as UTF-8"],
])("bad file %# is a clear error, and is left untouched", (content, message) => {
  fs.writeFileSync(path, content);
  expect(() => changeBaseline(path, () => {})).toThrow(`The baseline ${path} ${message}`);
  expect(fs.readFileSync(path).equals(Buffer.from(content))).toBe(true);
  expect(fs.readdirSync(folder)).toEqual(["baseline.json"]);
});

describe("a lock", () => {
  const lock = `${path}.lock`;
  const past = new Date(Date.now() - 60_000);
  beforeEach(() => fs.writeFileSync(path, V1));

  test.each([
    [
      "of a dead process",
      () => fs.writeFileSync(lock, String(spawnSync(process.execPath, ["-v"]).pid)),
    ],
    [
      "whose process id has been reused",
      () => (fs.writeFileSync(lock, String(process.pid)), fs.utimesSync(lock, past, past)),
    ],
    ["that was left empty", () => (fs.writeFileSync(lock, ""), fs.utimesSync(lock, past, past))],
  ])("%s is taken over", (_, leave) => {
    leave();
    changeBaseline(path, (baseline) => baseline.clear());
    expect([readBaseline(path).size, fs.readdirSync(folder)]).toEqual([0, ["baseline.json"]]);
  });

  test("is released past a spy on fs", () => {
    const spies = ["unlinkSync", "rmSync"].map((name) => jest.spyOn(fs, name).mockReturnValue());
    changeBaseline(path, (baseline) => baseline.clear());
    for (const spy of spies) spy.mockRestore();
    expect(fs.readdirSync(folder)).toEqual(["baseline.json"]);
  });

  test("comes with the removal of what a killed update left, and of nothing else", () => {
    for (const end of [".1.tmp", ".lock.7.tmp", ".lock.takeover", ".mine.tmp"])
      fs.writeFileSync(path + end, "");
    changeBaseline(path, () => {});
    expect(fs.readdirSync(folder)).toEqual(["baseline.json", "baseline.json.mine.tmp"]);
    fs.rmSync(`${path}.mine.tmp`);
  });

  test("of a live process is waited for, whatever a fake clock says", () => {
    jest.useFakeTimers({ now: Date.now() + 60_000 });
    jest.resetModules();
    const { changeBaseline } = require("../../src/baseline/file");
    fs.writeFileSync(lock, String(process.pid));
    const release = `setTimeout(() => { fs.writeFileSync(process.argv[1], '{"version":2,"files":{}}'); fs.rmSync(process.argv[2]); }, 100)`;
    spawn(process.execPath, ["-e", release, path, lock], { stdio: "ignore" });
    const entries = changeBaseline(path, (baseline) => baseline.size);
    jest.useRealTimers();
    expect(entries).toBe(0);
  });
});

describe("the baseline option", () => {
  afterEach(() => delete process.env.MOCK_CONSOLE_BASELINE);

  test("can name its levels", () => {
    const { baseline } = parseOptions({ baseline: { file: "b.json", levels: ["log"] } }, "/app");
    expect(baseline).toMatchObject({ file: "b.json", levels: ["log"], mode: undefined });
  });

  test.each([
    [
      { baseline: true },
      "",
      "baseline must be a non-empty string, or { file, levels }, but is true.",
    ],
    [{ baseline: { file: "b", counts: 0 } }, "", "counts must be"],
    [{ baseline: {} }, "", "baseline: file is missing."],
    [{ baseline: { file: "b", levels: [] } }, "", "levels is empty, so nothing could fail."],
    [
      { baseline: "b" },
      "updat",
      'MOCK_CONSOLE_BASELINE: "updat" is not a mode. Did you mean "update"?',
    ],
    [{ baseline: { file: "b", volatile: ["("] } }, "", 'volatile has "(", which is not a RegExp.'],
  ])("%j with the mode %j is refused", (options, mode, message) => {
    process.env.MOCK_CONSOLE_BASELINE = mode;
    expect(refusal(() => parseOptions(options, "/app"))).toContain(message);
  });
});
