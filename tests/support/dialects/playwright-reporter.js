const ResultsFile = require("./results-file");

const STATUSES = { expected: "passed", flaky: "passed", unexpected: "failed", skipped: "pending" };

module.exports = class {
  onBegin(_, suite) {
    this.suite = suite;
  }

  onEnd() {
    const results = new ResultsFile();
    for (const test of this.suite.allTests()) {
      const { errors = [], attachments = [] } = test.results.at(-1) ?? {};
      const messages = errors.map(({ message }) => message);
      const result = results.addTest(
        test.location.file,
        test.title,
        STATUSES[test.outcome()],
        messages,
      );
      result.log = attachments.find(({ name }) => name === "page console")?.body.toString();
    }
    results.write();
  }

  printsToStdio = () => false;
};
