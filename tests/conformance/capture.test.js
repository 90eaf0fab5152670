const { conform, fails, okPass } = require("./conform");

const STREAMS = {
  "streams.test.js": `const mockConsole = require("mock-console-kit"), winston = require("winston");
    const transport = new winston.transports.Console({ stderrLevels: ["error"] });
    const logger = winston.createLogger({ transports: [transport], format: winston.format.simple() });
    test("ok: mocks winston and another console", () => {
      const mock = mockConsole(["stdout", "stderr"]);
      logger.info("a");
      logger.error("b");
      new (require("console").Console)(process.stdout).log("c");
      expect(mock.text).toBe("stdout: info: a\\n\\nstderr: error: b\\n\\nstdout: c\\n");
    });
    test("ok: writes quietly", () => { logger.info(mark("quiet")); process.stdout.write(mark("quiet")); console.info("x"); });
    test("ok: asserts a write", () => {
      logger.error("expected");
      expect(console).toHaveLoggedExactly([{ level: "stderr", message: "expected" }]);
    });
    test("ok: leaves a mute", () => { process.stderr.write = () => true; });
    test("writes an error", () => { logger.info(mark("clue")); process.stderr.write("broken\\n"); });
    test("logs an error", () => { logger.error("broken"); });
    test("imports the console", () => { require("node:console").error("imported"); });`,
  "second.test.js": `test("second", () => {});`,
};

const streams = (setting) => ({
  packages: ["winston"],
  needs: setting ? ["modes"] : [],
  run: {
    options: `{ capture: ["stdout"], failOn: ["error", "stderr"] }`,
    settings: setting ? [setting] : [],
  },
  files: STREAMS,
  checks: {
    [`streams are mocked, held and failed on (${setting ?? "as usual"})`](run) {
      okPass(4)(run);
      fails(
        "writes an error",
        "1 unexpected console call:\n  stderr  broken\n          logged at streams.test.js:",
      )(run);
      fails("logs an error", "stderr  error: broken\n          logged at streams.test.js:")(run);
      fails("imports the console", "  imported\n")(run);
      expect(["<<quiet>>", "<<clue>>"].map(run.count)).toEqual([0, 1]);
    },
  },
});

conform("output that takes other roads", [
  ...[undefined, "verbose", "workers"].map(streams),
  {
    packages: ["@nestjs/common"],
    run: { options: `{ failOn: ["stderr"], capture: ["stdout"] }` },
    files: {
      "nest.test.js": `const { Logger } = require("@nestjs/common");
        test("ok: logs", () => { Logger.log(mark("quiet")); });
        test("logs an error", () => { Logger.error("no database"); });`,
    },
    checks: {
      "Nest's logger is held and failed on"(run) {
        okPass(1)(run);
        expect(run.test("logs an error").message).toMatch(/stderr {2}\[Nest\].*ERROR no database/);
        expect(run.count("<<quiet>>")).toBe(0);
      },
    },
  },
  {
    needs: ["node"],
    run: { options: `{ failOn: ["processWarning"] }` },
    files: {
      "warnings.test.js": `const mockConsole = require("mock-console-kit");
        test("warns", () => { process.emitWarning("old", { type: "DeprecationWarning", code: "DEP_X" }); });
        test("ok: comes next", () => sleep(10));
        test("leaks listeners", () => {
          const emitter = new (require("events"))();
          for (let i = 0; i < 11; i++) emitter.on("x", () => {});
        });
        test("ok: mocks one", () => {
          const mock = mockConsole("processWarning", ["quiet"]);
          require("util").deprecate(() => {}, mark("quiet"))();
          expect(mock.expected()).toBe(true);
          expect(mock.calls[0].args[0].name).toBe("DeprecationWarning");
        });
        test("ok: asserts one", () => {
          process.emitWarning(mark("quiet"), "OwnWarning");
          expect(console).toHaveLoggedExactly([{ level: "processWarning", message: /^OwnWarning: /, from: "warnings.test.js" }]);
        });
        test("ok: has a listener with the name of Node's", async () => {
          await sleep(5); // Node emits the earlier tests' warnings a tick later.
          const host = require("vm").runInThisContext("process"), heard = [];
          host.once("warning", function onWarning() { heard.push("once"); });
          const onWarning = () => heard.push("on");
          host.on("warning", onWarning);
          mockConsole("processWarning");
          process.emitWarning(mark("quiet"));
          await sleep(5);
          host.off("warning", onWarning);
          expect(heard).toEqual(["once", "on"]);
        });
        test("ok: is refused a wrong one", () => { expect(() => process.emitWarning(5)).toThrow('"warning" argument'); });`,
    },
    checks: {
      "a process warning belongs to the test that caused it, and does not print"(run) {
        okPass(5)(run);
        fails("warns", "processWarning  [DEP_X] DeprecationWarning: old\n")(run);
        expect(run.test("leaks listeners").message).toMatch(
          /MaxListenersExceededWarning[^]*logged at warnings\.test\.js:6:/,
        );
        expect([run.count("<<quiet>>"), run.count("(node:")]).toEqual([0, 0]);
      },
    },
  },
  {
    needs: ["node"],
    files: {
      "folder.test.js": `const { cwd } = process;
      test("stubs the folder", () => { process.cwd = () => "/a/b/c"; console.error("x"); });
      test("puts it back", () => { process.cwd = cwd; });`,
    },
    checks: {
      "a place is shown from the folder that the run started in": fails(
        "stubs the folder",
        "logged at folder.test.js:2:",
      ),
    },
  },
  {
    needs: ["node"],
    files: {
      "uncaptured.test.js": `test("asks", () => {
        process.emitWarning(mark("printed"));
        expect(console).toHaveErroredMatching("printed");
      });
      test("waits", () => sleep(10));`,
    },
    checks: {
      "without capture it prints, and a matcher finds nothing"(run) {
        fails("asks", "Nothing was logged.")(run);
        expect(run.count("Warning: <<printed>>")).toBe(1);
        expect(run.test("waits").status).toBe("passed");
      },
    },
  },
]);
