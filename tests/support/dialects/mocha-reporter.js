const { reporters } = require("mocha");
const ResultsFile = require("./results-file");

module.exports = class extends reporters.Spec {
  constructor(runner, options) {
    super(runner, options);
    const results = new ResultsFile();
    // From a worker, Mocha 8 sends a hook without its file. Each file's events come together.
    let last = "";
    runner.on("test end", ({ file }) => (last = file));
    runner.on("pass", ({ file, title }) => results.addTest(file, title, "passed"));
    runner.on("pending", ({ file, title }) => results.addTest(file, title, "pending"));
    runner.on("fail", ({ file, title, type }, error) => {
      if (type === "hook") results.failFile(file ?? (options.parallel ? last : ""), error.stack);
      else results.addTest(file ?? "", title, "failed", [error.stack]);
    });
    runner.once("end", () => results.write());
  }
};
