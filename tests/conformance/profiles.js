// Each runner that we support, with what it has and where it differs. docs/support.md must agree.
const { onJest, onVitest } = require("../support/runners");

/** Where a runner departs from the table of behaviours. A row asks `runner.differs(name)`. */
const DIFFERENCES = {
  untracedLeftovers: "Work that a sequential test leaves behind fails the test that is running.",
};

const JEST_LIKE = [
  "expect",
  "spies",
  "concurrent",
  "retries",
  "inverted",
  "dom",
  "silent",
  "modes",
  "generated",
];

const PROFILES = [
  {
    title: "Jest 26 to 28",
    runner: onJest,
    from: 26,
    to: 29,
    features: ["mock"],
    has: ["expect", "spies"],
  },
  {
    title: "Jest 29 to 30.1",
    runner: onJest,
    from: 29,
    to: 30.02,
    features: ["mock", "watch", "reporter"],
    has: JEST_LIKE,
    differences: ["untracedLeftovers"],
  },
  {
    title: "Jest 30.2 and later",
    runner: onJest,
    from: 30.02,
    features: ["mock", "watch", "reporter"],
    has: JEST_LIKE,
  },
  {
    title: "Vitest 3.2 and later",
    runner: onVitest,
    from: 3.02,
    features: ["mock", "watch"],
    has: JEST_LIKE,
  },
];

/** The profiles that the rig has a runner for, each joined with the means to run it. */
const RUNNERS = PROFILES.filter(
  ({ runner: { version }, from, to = Infinity }) => version >= from && version < to,
).map(({ runner, features, has, differences = [] }) => ({
  ...runner,
  has: (need) => [runner.name, ...features, ...has].includes(need),
  differs(name) {
    if (!DIFFERENCES[name]) throw new Error(`${name} is not a known difference.`);
    return differences.includes(name);
  },
}));

module.exports = { DIFFERENCES, PROFILES, RUNNERS };
