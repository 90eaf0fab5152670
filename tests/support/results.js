const { basename } = require("node:path");
const { stripVTControlCharacters } = require("node:util");

/** A finished process, with the results that it wrote in Jest's JSON format. */
function resultsOf(run, json, files = json.testResults ?? []) {
  const tests = files.flatMap((file) => file.assertionResults);
  const missing = (name) => {
    throw new Error(`${name} is not in the results:\n${run.output}`);
  };
  const messagesOf = (file) =>
    file.message || file.assertionResults.flatMap((one) => one.failureMessages);

  return {
    ...run,
    json,
    tests,
    passed: tests.filter(({ status }) => status === "passed").length,
    /** The failure messages, or the whole output where there are no results. */
    failures: files.length
      ? files.filter(({ status }) => status === "failed").map(messagesOf)
      : [run.output],
    count: (text) => run.output.split(text).length - 1,
    file: (name) =>
      files.find((file) => basename(file.name).startsWith(`${name}.`)) ?? missing(name),
    test(title) {
      const { status, failureMessages, log } =
        tests.find((one) => one.title === title) ?? missing(title);
      const errors = (failureMessages ?? []).map((text) => stripVTControlCharacters(text));
      const { name } = files.find((file) =>
        file.assertionResults.some((one) => one.title === title),
      );
      return {
        file: basename(name).split(".")[0],
        status,
        log,
        errors,
        message: errors.join("\n"),
      };
    },
    /** The same run, with the results of these files alone. */
    only: (names) =>
      resultsOf(
        run,
        json,
        files.filter((file) => names.includes(basename(file.name))),
      ),
  };
}

module.exports = { resultsOf };
