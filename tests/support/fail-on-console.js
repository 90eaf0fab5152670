/** A test file that turns each level's option round. `errorMessage` is that option's source. */
const levelsSuite = (errorMessage) => `failOnConsole({
      shouldFailOnAssert: true, shouldFailOnDebug: true, shouldFailOnInfo: true, shouldFailOnLog: true,
      shouldFailOnError: false, shouldFailOnWarn: false, shouldPrintMessage: true,
      errorMessage: ${errorMessage},
    });
    test("fails: assert", () => { console.assert(false, "x"); });
    test("fails: debug", () => { console.debug("x"); });
    test("fails: info", () => { console.info(mark("info")); });
    test("fails: log", () => { console.log("x"); });
    test("error and warn pass", () => { console.error("x"); console.warn("x"); console.assert(true); });`;

module.exports = { levelsSuite };
