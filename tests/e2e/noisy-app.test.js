const fs = require("node:fs");
const { join } = require("node:path");
const { APP_CONFIG, appFiles } = require("../support/noisy-app");
const { ROOT } = require("../support/pack");
const { Project } = require("../support/project");
const { onJest, onVitest } = require("../support/runners");

const FILE = "console-baseline.json";
const guide = fs.readFileSync(join(ROOT, "docs/adopting.md"), "utf8");
const [SETUP, REPORTERS] = [...guide.matchAll(/```js\n([^]*?)```/g)].map(([, body]) => body.trim());
const [UPDATE, PRUNE] = [...guide.matchAll(/(MOCK_CONSOLE_BASELINE)=(\w+) npx jest/g)].map(
  ([, name, mode]) => ({ [name]: mode }),
);
const reporters = /reporters: .*\]/
  .exec(REPORTERS)[0]
  .replace(/\]$/, ', ...(process.env.VITEST ? ["json"] : [])]');

const LATER = `const Real = Date;
  globalThis.Date = class extends Real {
    constructor(...args) { super(...(args.length ? args : [Real.now() + 200 * 864e5])); }
  };`;

function appOn(runner, files) {
  const setup =
    runner === onJest
      ? SETUP
      : SETUP.replace(/const (.*) = require\(".*"\)/, `import $1 from "${runner.entry}"`);
  const project = new Project({ ...appFiles(), "setup.js": setup, ...files });
  const run = ({ config = "", setup: more = [], ...options } = {}) =>
    runner.run(project, {
      setup: [...more, "./setup.js"],
      config: `${APP_CONFIG[runner.name]}, ${config}`,
      ...options,
    });
  return { project, run };
}

let recorded;

describe.each([onJest, onVitest])("the adoption guide on $name", (runner) => {
  const { project, run } = appOn(runner);
  const edit = (name, from, to) => project.write({ [name]: project.read(name).replace(from, to) });

  test("step 2 records the noise of every library, in the same file on each runner", async () => {
    const result = await run({ env: UPDATE });
    expect([result.failures, result.passed]).toEqual([[], 127]);
    recorded ??= project.read(FILE);
    expect(project.read(FILE)).toBe(recorded);
    for (const words of [
      "defaultProps",
      "not wrapped in act",
      "input selector",
      "MISSING_TRANSLATION",
      "[Vue warn]",
    ]) {
      expect(recorded).toContain(words);
    }
  });

  test("step 3 is green and quiet, with a summary that fits on a screen", async () => {
    const { code, output } = await run({ config: reporters });
    const [summary] = /● Console summary\n\n(( .*)?\n)*/.exec(output);
    expect([code, output.split("\n").length < 70]).toEqual([0, true]);
    expect(summary.split("\n").length).toBeLessThanOrEqual(42);
    expect(summary).toMatch(
      /ERROR +36 Warning: CouponCard: Support for defaultProps.*…\n +36 variants: CouponCard \(1\), /,
    );
    expect(summary).toMatch(
      /ERROR +30 An update to Stock inside a test was not wrapped in act\(\.\.\.\)\.\n +from src\/shop\.jsx:9:/,
    );
  });

  test("a new warning fails its own test, and step 4 drops what was fixed", async () => {
    edit(
      "src/widget.js",
      "h(Price, { cents })",
      `h(Price, { cents: Number(cents), currency: "EUR" })`,
    );
    edit(
      "src/cart.js",
      "return { lines",
      `if (saved.amount === 7) console.warn("GET /api/refund took 1 ms"); return { lines`,
    );
    const result = await run({ env: PRUNE });
    expect(
      result.tests.filter(({ status }) => status === "failed").map(({ title }) => title),
    ).toEqual(["empties an expired cart of 7"]);
    const { "src/widget.test.js": fixed, ...rest } = JSON.parse(recorded).files;
    expect([Object.keys(fixed), JSON.parse(project.read(FILE)).files]).toEqual([["warn"], rest]);
  });
});

test.each([
  [
    "in workers, shuffled and on another date",
    {
      args: ["-w2", "--randomize", "--seed=5"],
      setup: ["./later.js"],
      env: { ...UPDATE, TZ: "Asia/Tokyo" },
    },
  ],
  [
    "by the reporter alone",
    {
      env: UPDATE,
      config: `setupFilesAfterEnv: [], reporters: [["mock-console-kit/reporter", { baseline: "${FILE}" }]]`,
    },
  ],
])("in another folder, the baseline is byte for byte the same when made %s", async (_, options) => {
  const { project, run } = appOn(onJest, { "later.js": LATER });
  await run(options);
  expect(project.read(FILE)).toBe(recorded);
});

test.each([onJest, onVitest])(
  "with ownerStack on $name, React's warning points at the component",
  async (runner) => {
    const options = `{ ownerStack: require("react").captureOwnerStack, rules: [{ match: /MISSING_TRANSLATION|act\\(|"key"/ }] }`;
    const { project, run } = appOn(runner, { "setup.js": runner.watchSetup(options) });
    const line =
      project
        .read("src/shop.jsx")
        .split("\n")
        .findIndex((text) => text.includes("<input")) + 1;
    const result = await run({ args: ["shop", "-t", "no. 7"], config: reporters });
    expect(result.tests.find(({ status }) => status === "failed").failureMessages[0]).toContain(
      `logged at src/shop.jsx:${line}:7`,
    );
    expect(result.output).toContain(`from src/shop.jsx:${line}:7 (1)`);
  },
);
