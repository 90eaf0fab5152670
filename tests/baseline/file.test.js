const { spawn, spawnSync } = require("node:child_process");
const fs = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { changeBaseline, readBaseline } = require("../../src/baseline/file");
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
  expect(readBaseline(path).files.get("cart.test.js").counts.get("error").get("__proto__")).toBe(1);
  changeBaseline(path, () => {});
  expect(fs.readFileSync(path).equals(Buffer.from(content))).toBe(true);
  changeBaseline(path, (baseline) => (baseline.version = 2));
  expect(fs.readFileSync(path, "utf8")).toBe(V1.replace('"version": 1', '"version": 2'));
});

test.each([
  ["", "is corrupt: Unexpected end of JSON input. Restore it from version control"],
  ["[]", "is corrupt: its content is an Array, not an object"],
  ['{"files":{}}', "is corrupt: its version is undefined"],
  ['{"version":1}', 'is corrupt: "files" is undefined, not an object'],
  [V1.replace(": 3", ": -3"), 'is corrupt: the count of "Größe of item# is deprecated" is -3'],
  [V1.replace('"warn"', '"warning"'), 'is corrupt: "warning" in "cart.test.js" is not a level'],
  [
    V1.replace('"version": 1', '"version": 3'),
    "has version 3, but this release reads up to 2. Upgrade mock-console-kit",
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
    ["that an earlier release left", () => (fs.mkdirSync(lock), fs.utimesSync(lock, past, past))],
  ])("%s is taken over", (_, leave) => {
    leave();
    changeBaseline(path, ({ files }) => files.clear());
    expect([readBaseline(path).files.size, fs.readdirSync(folder)]).toEqual([0, ["baseline.json"]]);
  });

  test("is released past a spy on fs", () => {
    const spies = ["unlinkSync", "rmSync"].map((name) => jest.spyOn(fs, name).mockReturnValue());
    changeBaseline(path, ({ files }) => files.clear());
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
    const version = changeBaseline(path, (baseline) => baseline.version);
    jest.useRealTimers();
    expect(version).toBe(2);
  });
});

describe("the baseline option", () => {
  afterEach(() => delete process.env.MOCK_CONSOLE_BASELINE);

  test("can name its levels", () => {
    const { baseline } = parseOptions({ baseline: { file: "b.json", levels: ["log"] } }, "/app");
    expect(baseline).toMatchObject({ path: "/app/b.json", levels: ["log"], mode: undefined });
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
