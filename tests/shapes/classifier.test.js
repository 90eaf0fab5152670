// The figures here are those of docs/shapes.md.
const { withoutErrorFrames } = require("../../src/core/call/frame-lines");
const { withoutColours } = require("../../src/support/text");
const { ruleFor } = require("../../src/shapes/pattern");
const { shaperOf } = require("../../src/shapes/shaper");

const ROOT = "/ci/app";
const shape = shaperOf(ROOT);
const haveOneShape = ({ first, second }) => shape(first) === shape(second);

function adviceCovers({ first, second }) {
  const { match } = eval(`(${ruleFor(withoutColours(first), ROOT)})`);
  return match.test(withoutErrorFrames(withoutColours(second)));
}

function errorsOf(pairs, joins) {
  const [same, different] = [true, false].map((label) =>
    pairs.filter((pair) => pair.same === label),
  );
  return {
    masked: different.filter(joins).length / different.length,
    split: same.filter((pair) => !joins(pair)).length / same.length,
  };
}

describe.each([
  ["the corpus written with the code", require("./corpus/pairs"), { masked: 0.05, split: 0.1 }],
])("on %s", (_, pairs, limits) => {
  test.each([
    ["shapes", haveOneShape],
    ["advised patterns", adviceCovers],
  ])("%s mask few problems, and split few", (_, joins) => {
    const { masked, split } = errorsOf(pairs, joins);
    expect(pairs.length).toBeGreaterThanOrEqual(150);
    expect(masked).toBeLessThan(limits.masked);
    expect(split).toBeLessThan(limits.split);
  });
});
