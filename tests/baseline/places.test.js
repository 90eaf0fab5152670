const { win32 } = require("node:path");
const { namerOf, rootOf } = require("../../src/baseline/place");
const { platform } = require("../../src/platform/platform");
const { Call, occur } = require("../../src/core/call/call");
const { Origin } = require("../../src/core/call/origin");
const { parseOptions } = require("../../src/report/options");
const { openBaseline } = require("../../src/baseline/open");
const { Measurer } = require("../../src/baseline/measurement");
const { Memory } = require("../../src/baseline/memory");
const { requestFor } = require("../../src/report/collection");
const { Collector } = require("../../src/report/collector");

const FRAMES = ["/app/node_modules/ui/a.js:1:1", "/app/src/b.js:2:2", "/app/src/c.js:3:3"];
const callFrom = (frames) =>
  new Call("warn", ["old"], occur(new Origin(frames.map((one) => `    at ${one}`).join("\n"))));

describe("a test file sends the reporter only the frames that it may read", () => {
  const sent = (options, heading, frames = FRAMES) => {
    const collector = new Collector(requestFor(parseOptions(options, "/app"), false));
    collector.withhold(callFrom(frames), heading);
    return collector.collection.counted[0].stack.match(/\w(?=\.js)/g)?.join("") ?? "";
  };

  test.each([
    ["none, with no options", {}, undefined, ""],
    ["none, for a call that the watch's rule only counts", {}, null, ""],
    ["the place, under a heading of the watch's", {}, "Old", "b"],
    ["the place, for groupRepeats", { groupRepeats: true }, undefined, "b"],
    ["the place, for a baseline", { baseline: "b.json" }, undefined, "b"],
    ["the place, for a rule", { rules: [{ match: "old" }] }, null, "b"],
    ["the caller too, for from", { rules: [{ match: { from: "ui" } }] }, undefined, "ab"],
    ["all, for via", { rules: [{ match: { via: "ui" } }] }, undefined, "abc"],
  ])("%s", (_, options, heading, files) => {
    expect(sent(options, heading)).toBe(files);
  });

  test("the caller, where the project has no frame", () => {
    expect(sent({ groupRepeats: true }, undefined, FRAMES.slice(0, 1))).toBe("a");
  });
});

test("no place is mapped until a report may show it, and none of many is lost", () => {
  const settings = { ...parseOptions({ baseline: "b.json" }, "/app").baseline, mode: "update" };
  const file = { rootDir: "/app", name: "a.test.js", memory: new Memory() };
  const [measurer, call] = [new Measurer(settings, openBaseline(settings), file), callFrom(FRAMES)];
  const location = jest.spyOn(call.occurrence.origin, "location", "get");
  const meter = measurer.add(call, 2);
  expect(location).not.toHaveBeenCalled();
  for (let calls = 1; calls < 2500; calls++) measurer.add(call, 2);
  expect(measurer.finish({ skipped: [] }).noise[0].sources).toEqual(["src/b.js:2:2"]);
  expect(meter.sources.total).toBe(5000);
});

describe("on Windows", () => {
  beforeEach(() => {
    const exists = (path) => /^c:\\app(\\package\.json|\\(pkg|src)\\a\.test\.js)?$/i.test(path);
    jest.spyOn(platform.files, "existsSync").mockImplementation(exists);
    jest.spyOn(platform, "resolvePath").mockImplementation(win32.resolve);
  });
  afterEach(() => jest.restoreAllMocks());

  test.each([
    ["c:\\app", "C:\\app\\src\\a.test.js", "src/a.test.js"],
    ["C:\\App", "c:/app/src/a.test.js", "src/a.test.js"],
    ["c:\\app", "C:\\app", ""],
    ["c:\\app\\pkg", "C:\\app\\pkg\\a.test.js", "pkg/a.test.js [pkg]"],
  ])("a run in %s gives %s the key %j", (rootDir, path, key) => {
    const keys = ["src/a.test.js", "pkg/a.test.js [pkg]"];
    const root = rootOf("C:\\app\\b.json", keys, rootDir);
    expect(namerOf(root, keys, rootDir)(path)).toBe(key);
  });

  test("a new baseline's keys start at the package, however its drive is spelt", () => {
    expect(rootOf("C:\\app\\b.json", [], "c:\\app\\pkg")).toBe("c:\\app");
  });
});
