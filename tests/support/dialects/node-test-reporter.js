const { resolve } = require("node:path");
const ResultsFile = require("./results-file");

module.exports = async function* report(events) {
  const results = new ResultsFile();
  let failed;
  let last;
  for await (const { type, data } of events) {
    if (type === "test:enqueue" || type === "test:dequeue" || type === "test:complete") continue;
    const isFile = data?.name?.endsWith(".test.js");
    const place = isFile ? data.name : data?.file;
    // The place of a test from `each` is the shim.
    const file = place?.endsWith(".test.js") ? (last = resolve(place)) : place && last;
    if (type === "test:stderr") results.file(file).message += data.message;
    // Only a test's first error is kept. The next comes as diagnostics, below the indented held lines.
    if (type === "test:diagnostic" && file && failed) {
      const messages = failed.failureMessages;
      if (messages.length > 1) messages[1] += `\n${data.message.trimEnd()}`;
      else if (!data.message.startsWith(" ")) messages.push(data.message);
    }
    if (type !== "test:pass" && type !== "test:fail") continue;
    const { error, type: kind } = data.details;
    const message = error?.cause?.stack ?? error?.message;
    failed = undefined;
    if (!isFile && kind !== "suite") {
      const status = data.skip ? "pending" : error ? "failed" : "passed";
      const result = results.addTest(file, data.name, status, error ? [message] : []);
      if (error) failed = result;
    } else if (error && error.failureType !== "subtestsFailed") results.failFile(file, message);
  }
  results.write();
  yield "";
};
