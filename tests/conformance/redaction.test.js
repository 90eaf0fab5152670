// The route starts before the watch and the mocks, so each of them gets the secret first.
const { conform, fails, okPass } = require("./conform");

// The secret is made at run time, so that no code frame has it.
const before = `globalThis.key = ["sk", "hunter2"].join("-");
  require("mock-console-kit/route").routeConsole({ redact: /sk-\\w+/ });`;
const options = `{ baseline: "baseline.json", rules: [{ match: /token sk-/, fail: true }] }`;
const EMPTY = JSON.stringify({ version: 3, files: {} });

const showsNoSecret = (run) =>
  expect(run.output + JSON.stringify(run.tests)).not.toContain("hunter2");

conform("redaction", [
  {
    needs: ["node"],
    run: { before, options, env: { MOCK_CONSOLE: "live" } },
    files: {
      "baseline.json": EMPTY,
      "a.test.js": `const { mockConsole } = require("mock-console-kit");
        test("logs an error", () => { console.group(key); console.error("bad %s", key, { key }); });
        test("fails by itself", () => { console.log("held", new URL("https://x.test/?k=" + key)); throw new Error("x"); });
        test("breaks a rule", () => { console.log("token", key); });
        test("misses a matcher", () => { console.log("a", { key }); expect(console).toHaveLoggedMatching({ args: ["a", { key: 1 }] }); });
        test("surprises a mock", () => { const mock = mockConsole("warn", []); console.warn("odd", key); expect(mock).toHaveLoggedAsExpected(); });
        test("ok: matches the secret", () => { console.error("bad", key); expect(console).toHaveErroredMatching(key); });`,
    },
    checks: {
      "the watch's failure has the mark": fails(
        "logs an error",
        "bad [REDACTED] { key: '[REDACTED]' }",
      ),
      "a rule that forbids the secret still fails": fails("breaks a rule", "token [REDACTED]"),
      "a matcher's failure has the mark": fails("misses a matcher", "[REDACTED]"),
      "a mock's failure has the mark": fails("surprises a mock", "odd [REDACTED]"),
      "a matcher still finds the secret": okPass(1),
      "nothing that is printed has the secret": showsNoSecret,
    },
  },
  {
    needs: ["node"],
    run: { before, options, env: { MOCK_CONSOLE_BASELINE: "update" } },
    files: { "a.test.js": `test("logs an error", () => { console.error("bad", key); });` },
    checks: {
      "a baseline has the mark"(run) {
        expect(run.project.read("baseline.json")).toContain("bad [REDACTED]");
        showsNoSecret(run);
      },
    },
  },
]);
