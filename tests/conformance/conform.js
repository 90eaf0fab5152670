const { versionOf } = require("../support/project");
const { watched } = require("../support/runners");
const { RUNNERS } = require("./profiles");

/**
 * Runs rows of the table of behaviours on every runner in the rig. A row has:
 *
 * - `files`: a user's files, or a function from the runner to them;
 * - `checks`: by title, functions of the results and the runner;
 * - `needs`: what the runner must have, by default the watch; `packages`: what the rig must have;
 * - `portable`: that it logs with `await log(level, …)`, and so runs on Playwright too;
 * - `run`: the options of `watched`. Rows with equal options share a process, unless `alone`.
 */
function conform(topic, rows) {
  let defined = false;
  for (const runner of RUNNERS) {
    const applies = ({ needs = [], packages = [], run, portable }) =>
      [
        run?.options === false ? "mock" : "watch",
        ...(portable ? [] : ["console"]),
        ...(packages.length ? ["node"] : []),
        ...needs,
      ].every(runner.has) && packages.every(versionOf);
    const batches = new Map();
    for (const [index, row] of rows.filter(applies).entries()) {
      const key = row.alone ? index : JSON.stringify(row.run ?? {});
      batches.set(key, [...(batches.get(key) ?? []), row]);
    }
    for (const batch of batches.values()) {
      defined = true;
      describe(`${topic} on ${runner.name}`, () => defineBatch(runner, batch));
    }
  }
  if (!defined) test.skip(`${topic}: no runner in the rig has it`, () => {});
}

function defineBatch(runner, rows) {
  const filesOf = ({ files }) => (typeof files === "function" ? files(runner) : files);
  let results;
  beforeAll(async () => {
    results = await watched(runner, Object.assign({}, ...rows.map(filesOf)), rows[0].run);
  });
  for (const row of rows) {
    for (const [title, check] of Object.entries(row.checks)) {
      test(title, async () => void (await check(results.only(Object.keys(filesOf(row))), runner)));
    }
  }
}

/** A check that the test failed, with this in its message. */
const fails = (title, text) => (run) =>
  expect(run.test(title)).toMatchObject({
    status: "failed",
    message: expect.stringContaining(text),
  });

/** The failure that came after a test's body had ended. */
const afterBody = (run, runner, title) =>
  runner.differs("earlyVerdict") ? run.file(run.test(title).file).message : run.test(title).message;

/** A check that exactly so many tests are titled "ok: …", and that all of them passed. */
const okPass = (count) => (run) => {
  const harmless = run.tests.filter(({ title }) => title.startsWith("ok: "));
  expect(harmless.flatMap((one) => one.failureMessages ?? [])).toEqual([]);
  expect(harmless.map(({ status }) => status)).toEqual(Array(count).fill("passed"));
};

const statuses = (run) => run.tests.map(({ status }) => status);

module.exports = { afterBody, conform, fails, okPass, statuses };
