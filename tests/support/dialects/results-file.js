const { writeFileSync } = require("node:fs");

/** Gathers another runner's results in Jest's JSON format. */
module.exports = class ResultsFile {
  files = new Map();

  file(name) {
    if (!this.files.has(name))
      this.files.set(name, { name, status: "passed", message: "", assertionResults: [] });
    return this.files.get(name);
  }

  addTest(name, title, status, failureMessages = []) {
    const result = { title, status, failureMessages };
    this.file(name).assertionResults.push(result);
    if (status === "failed") this.file(name).status = "failed";
    return result;
  }

  failFile(name, message) {
    this.file(name).status = "failed";
    this.file(name).message += message;
  }

  write() {
    writeFileSync("result.json", JSON.stringify({ testResults: [...this.files.values()] }));
  }
};
