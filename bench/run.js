// Usage: node bench/run.js [--scale=10] [--rounds=9] [--ours] [quiet] [noisy] [call] [load]
const { readFileSync } = require("node:fs");
const { cpus } = require("node:os");
const { parseArgs } = require("node:util");
const { createLocalRig } = require("../tests/support/local-rig");
const { files, noisy, quiet } = require("./suites");

process.env.RIG = createLocalRig();
const { Project } = require("../tests/support/project");

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    ours: { type: "boolean" },
    scale: { type: "string", default: "1" },
    rounds: { type: "string" },
  },
});
const scale = Number(values.scale);

const sorted = (numbers) => numbers.toSorted((a, b) => a - b);
const median = (numbers) => sorted(numbers)[Math.floor(numbers.length / 2)];

/** The median's 95% confidence interval, by rank. Too few rounds have none. */
function interval(numbers) {
  const outside = Math.floor((numbers.length - 1) / 2 - 0.98 * Math.sqrt(numbers.length));
  if (outside < 0) return "";
  const ends = [outside, -1 - outside].map((rank) => sorted(numbers).at(rank).toFixed(2));
  return ` (${ends.join(" to ")})`;
}

const PEAK = `process.on("exit", () => require("node:fs").writeSync(2, "\\nPEAK " + process.resourceUsage().maxRSS));`;

async function runJest(project, { setup, config = "", args = [], env }) {
  project.write({ "setup.js": setup ?? "", "peak.js": PEAK });
  const start = performance.now();
  const { code, output } = await project.jest({
    setup: setup ? ["./setup.js"] : [],
    // Jest's default transform, which the test projects turn off.
    config: `transform: undefined, ${config}`,
    args: ["-i", "--verbose=false", ...args],
    nodeArgs: ["--require", "./peak.js"],
    env,
    report: false,
  });
  if (code !== 0) throw new Error(`Jest failed:\n${output.slice(-3000)}`);
  const megabytes = Number(/PEAK (\d+)/.exec(output)[1]) / 1024;
  return { seconds: (performance.now() - start) / 1000, megabytes, output };
}

async function compare({ title, files: sources, variants, rounds: usual }) {
  const rounds = Number(values.rounds ?? usual);
  const project = new Project(sources);
  const entries = Object.entries(variants).filter(
    ([name], index) => !values.ours || !index || name.startsWith("mock-console-kit"),
  );
  const samples = entries.map(() => []);
  // Round 0 warms the caches. Each round starts one variant later, so that order favours none.
  for (let round = 0; round <= rounds; round++) {
    for (let step = 0; step < entries.length; step++) {
      const index = (round + step) % entries.length;
      const { seconds, megabytes } = await runJest(project, entries[index][1]);
      if (round) samples[index].push({ seconds, megabytes });
    }
  }
  const of = (index, key) => median(samples[index].map((sample) => sample[key]));
  console.log(`\n${title}, ${rounds} rounds`);
  entries.forEach(([name], index) => {
    // Each time is set against the floor's in the same round, which cancels the machine's drift.
    const ratios = samples[index].map(({ seconds }, round) => seconds / samples[0][round].seconds);
    const ratio = `${median(ratios).toFixed(2)}×${index ? interval(ratios) : ""}`;
    console.log(
      `  ${name.padEnd(36)} ${of(index, "seconds").toFixed(2)} s  ${ratio}  ${of(index, "megabytes").toFixed(0)} MB`,
    );
  });
}

async function call() {
  const project = new Project({ "calls.test.js": readFileSync(require.resolve("./calls")) });
  const { output } = await runJest(project, { env: { SCALE: scale } });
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
  const { output } = await runJest(new Project(files(40 * scale, `test("t", () => {});`)), {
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

async function main() {
  const jobs = {
    quiet: () => compare(quiet(scale)),
    noisy: () => compare(noisy(scale)),
    call,
    load,
  };
  const { version } = require("jest/package.json");
  console.log(`Node ${process.version}, Jest ${version}, ${cpus().length} × ${cpus()[0].model}`);
  for (const name of positionals.length ? positionals : Object.keys(jobs)) await jobs[name]();
}

main();
