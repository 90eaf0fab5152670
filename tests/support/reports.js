const fs = require("node:fs");
const { tmpdir } = require("node:os");
const { dirname, join } = require("node:path");
const { parseOptions } = require("../../src/report/options");
const { Report } = require("../../src/report/report");

const CALL = { level: "warn", groups: [], stack: "", atImport: false, count: 1, withheld: 0 };
const chalk = { bold: String, dim: String, red: String, yellow: String };

/** Runs the reporter's own part in this process, in a fresh folder for each test. */
function useReports() {
  let root;
  beforeEach(() => void (root = fs.mkdtempSync(join(tmpdir(), "report-"))));
  afterEach(() => {
    delete process.env.MOCK_CONSOLE_BASELINE;
    fs.rmSync(root, { recursive: true });
  });
  const at = (name) => join(root, name);

  function write(files) {
    for (const [name, text] of Object.entries(files)) {
      fs.mkdirSync(dirname(at(name)), { recursive: true });
      fs.writeFileSync(at(name), text);
    }
  }

  /** `files` has each test file's calls. A string is a warning. */
  function report(options, files, { folder = "", mode = "", whole = true, watching, file } = {}) {
    process.env.MOCK_CONSOLE_BASELINE = mode;
    write(Object.fromEntries(Object.keys(files).map((name) => [name, ""])));
    const run = new Report(parseOptions(options, at(folder)), at(folder), { watching });
    for (const [name, calls] of Object.entries(files)) {
      run.addFile(
        { path: at(name), measured: true, skipped: [], cutShort: false, ...file },
        calls.map((call) => ({
          ...CALL,
          ...(typeof call === "string" ? { message: call } : call),
        })),
      );
    }
    const stderr = jest.spyOn(process.stderr, "write").mockReturnValue(true);
    try {
      const failures = run.finish({ whole, passed: true, notes: [], chalk });
      return { failures, text: stderr.mock.calls.join("") };
    } finally {
      stderr.mockRestore();
    }
  }
  return { at, report, write };
}

module.exports = { useReports };
