// Usage: node bench/run.js [--scale=10] [--rounds=9] [--ours] [--beside=<tarball>] [job…]
const { execFileSync } = require("node:child_process");
const { mkdirSync, readFileSync } = require("node:fs");
const { cpus } = require("node:os");
const { parseArgs } = require("node:util");
const { createLocalRig } = require("../tests/support/local-rig");
const { cpuShare } = require("./cpu-share");
const { interval, median } = require("./statistics");

process.env.RIG ??= createLocalRig();
const { runOnce } = require("./commands");
const { growth } = require("./growth");
const { files, SUITES } = require("./suites");
const { installed, NODE, Project } = require("../tests/support/project");

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    beside: { type: "string" },
    ours: { type: "boolean" },
    scale: { type: "string", default: "1" },
    rounds: { type: "string" },
  },
});
const scale = Number(values.scale);
const isOurs = (variant) => variant.startsWith("mock-console-kit");

const OTHER = "other-mock-console-kit";
if (values.beside) {
  mkdirSync(installed(OTHER));
  execFileSync("tar", ["-xzf", values.beside, "-C", installed(OTHER), "--strip-components=1"]);
}

/** A set-up and, where it is ours and another release was given, the same on that release. */
function withOtherRelease([name, variant]) {
  if (!values.beside || !isOurs(name)) return [[name, variant]];
  const other = JSON.parse(JSON.stringify(variant).replaceAll("mock-console-kit", OTHER));
  return [
    [name, variant],
    [`  the other release`, other],
  ];
}

async function compare({ title, runner = "jest", files: sources, variants, rounds: usual }) {
  const rounds = Number(values.rounds ?? usual);
  const project = new Project(sources);
  const entries = Object.entries(variants)
    .filter(([name], index) => !values.ours || !index || isOurs(name))
    .flatMap(withOtherRelease);
  const samples = entries.map(() => []);
  // Round 0 warms the caches. Each round starts one variant later, so that order favours none.
  for (let round = 0; round <= rounds; round++) {
    for (let step = 0; step < entries.length; step++) {
      const index = (round + step) % entries.length;
      const { seconds } = await runOnce(runner, project, entries[index][1]);
      if (round) samples[index].push(seconds);
    }
  }
  console.log(`\n${title}, ${rounds} rounds`);
  entries.forEach(([name], index) => {
    // Each time is set against the floor's in the same round, which cancels the machine's drift.
    const ratios = samples[index].map((seconds, round) => seconds / samples[0][round]);
    const ratio = `${median(ratios).toFixed(2)}×${index ? interval(ratios) : ""}`;
    console.log(`  ${name.padEnd(36)} ${median(samples[index]).toFixed(2)} s  ${ratio}`);
  });
}

async function call() {
  const project = new Project({ "calls.test.js": readFileSync(require.resolve("./calls")) });
  const { output } = await runOnce("jest", project, { env: { SCALE: scale } });
  const medians = Object.entries(JSON.parse(/SAMPLES (.*)/.exec(output)[1])).map(
    ([name, times]) => [name, median(times)],
  );
  console.log(`\nOne call with string arguments, in batches of ${10_000 * scale}`);
  for (const [name, time] of medians) {
    console.log(
      `  ${name.padEnd(36)} ${time.toFixed(2)} µs  ${(time / medians[0][1]).toFixed(1)}×`,
    );
  }
}

async function load() {
  const setup = `const { performance } = require("node:perf_hooks");
    const start = performance.now();
    require("mock-console-kit/jest");
    process.stderr.write("LOAD " + (performance.now() - start) + "\\n");`;
  const { output } = await runOnce("jest", new Project(files(40 * scale, `test("t", () => {});`)), {
    setup,
  });
  const times = [...output.matchAll(/LOAD (.*)/g)].map(([, time]) => Number(time));
  console.log(`\nLoading /jest in each of ${times.length} files`);
  const mean = times.reduce((sum, time) => sum + time) / times.length;
  const [first, second] = times;
  for (const [name, time] of Object.entries({ median: median(times), mean, first, second })) {
    console.log(`  ${name.padEnd(36)} ${time.toFixed(2)} ms`);
  }
}

async function cpu() {
  const percent = (share) => `${(100 * share).toFixed(1)}%`;
  const nodeArgs = ["--cpu-prof", "--cpu-prof-name=run.cpuprofile"];
  for (const { title, files: sources, variants } of ["quiet", "noisy", "app"].map((name) =>
    SUITES[name](scale),
  )) {
    console.log(`\n${title}: this package's share of the CPU time`);
    const project = new Project(sources);
    for (const [name, variant] of Object.entries(variants).filter(([one]) => isOurs(one))) {
      // The first run warms the caches.
      await runOnce("jest", project, variant);
      await runOnce("jest", project, { ...variant, nodeArgs });
      const shares = Object.entries(cpuShare(JSON.parse(project.read("run.cpuprofile"))));
      const total = shares.reduce((sum, [, share]) => sum + share, 0);
      const causes = shares.map(([cause, share]) => `${cause} ${percent(share)}`);
      console.log(`  ${name.padEnd(36)} ${percent(total)}  (${causes.join(", ")})`);
    }
  }
}

async function redact() {
  const project = new Project({ "redact.js": readFileSync(require.resolve("./redact")) });
  console.log(`\nRedacting one call\n${(await project.node(["redact.js"])).output}`);
}

async function main() {
  const jobs = {
    ...Object.fromEntries(
      Object.entries(SUITES).map(([name, suite]) => [name, () => compare(suite(scale))]),
    ),
    cpu,
    growth,
    redact,
    call,
    load,
  };
  const node = execFileSync(NODE, ["--version"], { encoding: "utf8" }).trim();
  console.log(`Node ${node}, ${cpus().length} × ${cpus()[0].model}`);
  for (const name of positionals.length ? positionals : Object.keys(jobs)) await jobs[name]();
}

main();
