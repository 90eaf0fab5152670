const { reporters } = require("mocha");
const ResultsFile = require("./results-file");

module.exports = class extends reporters.Spec {
  constructor(runner, options) {
    super(runner, options);
    const results = new ResultsFile();
    runner.on("pass", ({ file, title }) => results.addTest(file, title, "passed"));
    runner.on("pending", ({ file, title }) => results.addTest(file, title, "pending"));
    runner.on("fail", ({ file, title, type }, error) => {
      if (type === "hook") results.failFile(file ?? "", error.stack);
      else results.addTest(file ?? "", title, "failed", [error.stack]);
    });
    runner.once("end", () => results.write());
  }
};
