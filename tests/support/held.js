const fs = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { platform } = require("../../src/platform/platform");
const { useScriptedRuns } = require("./scripted-run");
const { useTerminal } = require("./terminal");

/** Runs the watch with the baseline b.json, in a fresh folder that has a.test.js, for each test. */
function useBaselines() {
  const start = useScriptedRuns();
  useTerminal();
  let rootDir;
  let written;
  beforeEach(() => {
    rootDir = fs.mkdtempSync(join(tmpdir(), "allowance-"));
    fs.writeFileSync(join(rootDir, "a.test.js"), "");
    written = jest.spyOn(platform, "writeNow").mockImplementation(() => {});
  });
  afterEach(() => {
    written.mockRestore();
    fs.rmSync(rootDir, { recursive: true });
  });
  const at = (name = "") => join(rootDir, name);

  function held(files, { mode, baseline, project, version = 3, ...runner } = {}) {
    if (files) fs.writeFileSync(at("b.json"), JSON.stringify({ version, files }));
    return start(
      { baseline: { file: "b.json", ...baseline } },
      { rootDir, project: () => ({ rootDir, mode, ...project }), ...runner },
    );
  }

  /** Runs the files, each as [name, at import, in a test], in one process. Returns the failures. */
  function inOneProcess(files, settings, ...steps) {
    const run = held(files, { layout: "shared", ...settings });
    const enter = (name) => {
      run.file.path = at(name);
      run.watch({ baseline: { file: "b.json", ...settings.baseline } });
    };
    for (const [name, texts] of steps) (enter(name), warns(...texts)());
    const failures = steps.map(([name, , texts]) => (enter(name), run.test(warns(...texts))));
    return [...failures, run.end()].filter(Boolean);
  }

  return {
    at,
    held,
    inOneProcess,
    stored: () => JSON.parse(fs.readFileSync(at("b.json"))).files,
    /** What the test process has said so far. */
    said: () => written.mock.calls.join(""),
  };
}

const warns =
  (...texts) =>
  () =>
    texts.forEach((text) => console.warn(text));

const entry = (warn, name = "a.test.js") => ({ [name]: { warn } });

module.exports = { entry, useBaselines, warns };
