// Makes small test files from a seed. Each notes its events, and can have one error planted in it.
const fc = require("fast-check");

const COMMON_ACTIONS = ["none", "none", "wait", "throw", "flaky", "spy", "stub", "log"];
const COMMON_MODES = ["", "", "", "skip", "concurrent", "fails", "retry", "fixture", "callbacks"];
// Mocha and node:test run a test with Node's own console and globals.
const PLAIN_ACTIONS = [...COMMON_ACTIONS, "readStream", "readStream", "stubGlobals", "stubGlobals"];
const PLAIN_MODES = ["", "", "skip", "sync", "done", "doneLater", "lateThrow", "subtest"];

function suites({ plain }) {
  const action = fc.constantFrom(...(plain ? PLAIN_ACTIONS : COMMON_ACTIONS));
  const hook = fc.record({
    type: fc.constantFrom("beforeAll", "beforeEach", "afterEach", "afterAll", "aroundEach"),
    action: fc.oneof({ weight: 4, arbitrary: action.filter((one) => one !== "throw") }, action),
  });
  const test = fc.record({
    mode: fc.constantFrom(...(plain ? PLAIN_MODES : COMMON_MODES)),
    action,
  });
  const block = (child) =>
    fc.record({
      hooks: fc.array(hook, { maxLength: 3 }),
      children: fc.array(child, { minLength: 1, maxLength: 3 }),
    });
  return block(fc.oneof(test, test, block(test)));
}

// `step` notes whether the runner's reset options have undone the spy and the stub by then.
const PRELUDE = `const tried = new Set(), subject = { method: () => "real" };
const { appendFileSync } = require("fs");
const step = (name) => appendFileSync(OUT, [name, subject.method(), typeof stubbed].join(" ") + "\\n");`;

const ACTIONS = {
  none: () => "",
  wait: () => "await Promise.resolve();",
  throw: () => `throw new Error("thrown");`,
  flaky: (id) => `if (!tried.has(${id})) { tried.add(${id}); throw new Error("flaky"); }`,
  spy: () => `mocker.spyOn(subject, "method").mockImplementation(() => "spied");`,
  stub: () => `mocker.stubGlobal?.("stubbed", 1);`,
  log: () => `console.log("harmless");`,
  readStream: () => `{
    const { write } = process.stdout, read = [];
    process.stdout.write = (text) => read.push(text.trim());
    console.log("for the", "stub");
    process.stdout.write = write;
    step("read " + read);
  }`,
  // They stay until the runner has dealt with this step.
  stubGlobals:
    () => `for (const [owner, key] of [[Promise, "resolve"], [globalThis, "queueMicrotask"], [globalThis, "setTimeout"]]) {
    const real = owner[key];
    if (real.name === "stub") continue;
    owner[key] = function stub() {};
    setImmediate(() => { owner[key] = real; });
  }`,
};

/** `planted` is the number of the step that logs an error. Returns the source and how many steps it has. */
function sourceOf(root, { vitest, around, plain, subtests, crashes }, name, planted) {
  let steps = 0;
  const step = (label, chosen = "none") => {
    const id = steps++;
    const error = id === planted ? `step("PLANTED"); console.error("planted");` : "";
    return `step("${label}${id}"); ${error} ${ACTIONS[chosen](id)}`;
  };
  const hookSource = ({ type, action: chosen }) => {
    if (type !== "aroundEach") return `${type}(async () => { ${step(type, chosen)} });`;
    return around
      ? `aroundEach(async (run) => { ${step("before")} await run(); ${step("after")} });`
      : "";
  };
  /** A body that is no async function. Where a throw from one crashes the run, it has none. */
  const syncSource = (mode, chosen) => {
    const harmful = chosen === "wait" || (crashes && ["throw", "flaky"].includes(chosen));
    const code = step(mode, harmful ? "none" : chosen);
    const ending = {
      done: "done();",
      doneLater: "setImmediate(done);",
      lateThrow: crashes ? "done();" : `done(); throw new Error("late");`,
    }[mode];
    return ending ? `(${subtests ? "t, " : ""}done) => { ${code} ${ending} }` : `() => { ${code} }`;
  };
  const testSource = ({ mode, action: chosen }) => {
    const title = `"t${steps}"`;
    if (["sync", "done", "doneLater", "lateThrow"].includes(mode))
      return `test(${title}, ${syncSource(mode, chosen)});`;
    if (mode === "subtest" && subtests) {
      const child = `await t.test("sub${steps}", async () => { ${step("subtest", chosen)} });`;
      return `test(${title}, async (t) => { ${child} ${step("parent")} });`;
    }
    const callbacks =
      vitest && mode === "callbacks"
        ? `onTestFinished(() => { ${step("finished")} }); onTestFailed(() => step("failed"));`
        : "";
    const body = `async () => { ${callbacks} ${step("body", chosen)} }`;
    if (mode === "fixture" && vitest) {
      const fixture = `async ({}, use) => { ${step("fixture", "stub")} await use(1); ${step("teardown")} }`;
      return `test.extend({ auto: [${fixture}, { auto: true }] })(${title}, ${body});`;
    }
    if (mode === "retry" && vitest) return `test(${title}, { retry: 1 }, ${body});`;
    const extras = plain
      ? {}
      : { concurrent: ".concurrent", fails: vitest ? ".fails" : ".failing" };
    const modifier = { skip: ".skip", ...extras }[mode];
    return `test${modifier ?? ""}(${title}, ${body});`;
  };
  const blockSource = ({ hooks, children }) =>
    [
      ...hooks.map(hookSource),
      ...children.map((child) =>
        child.children
          ? `describe("d${steps}", () => {\n${blockSource(child)}\n});`
          : testSource(child),
      ),
    ].join("\n");

  const retries = root.children.some(({ mode }) => mode === "retry")
    ? "mocker.retryTimes?.(1);"
    : "";
  // Mocha does not say which file a failing hook is in, unless it is in a describe.
  const body = plain ? `describe("all", () => {\n${blockSource(root)}\n});` : blockSource(root);
  return { steps, source: `const OUT = "${name}.events";\n${PRELUDE}\n${retries}\n${body}` };
}

/** Pairs of files by name: one that logs nothing unexpected, and its twin with an error. */
function generate(seed, count, dialect) {
  const samples = fc.sample(fc.tuple(suites(dialect), fc.nat()), {
    seed,
    numRuns: count,
  });
  const [clean, planted] = [{}, {}];
  samples.forEach(([root, pick], index) => {
    const { steps, source } = sourceOf(root, dialect, `clean-${index}`);
    clean[`clean-${index}.test.js`] = source;
    planted[`planted-${index}.test.js`] = sourceOf(
      root,
      dialect,
      `planted-${index}`,
      pick % steps,
    ).source;
  });
  return { clean, planted };
}

module.exports = { generate };
