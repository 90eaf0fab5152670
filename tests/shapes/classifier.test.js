// held-out.json is model-labelled, and was written without sight of the code. A change that is made
// to suit it ends its use as a measure.
const { withoutErrorFrames } = require("../../src/core/call/frame-lines");
const { withoutColours } = require("../../src/support/text");
const { ruleFor } = require("../../src/shapes/pattern");
const { shaperOf } = require("../../src/shapes/shaper");
const { read } = require("../support/manual");

const ROOT = "/ci/app";
const shape = shaperOf(ROOT);
const haveOneShape = ({ first, second }) => shape(first) === shape(second);

function adviceCovers({ first, second }) {
  const { match } = eval(`(${ruleFor(withoutColours(first), ROOT)})`);
  return match.test(withoutErrorFrames(withoutColours(second)));
}

describe.each([
  ["Written with the rules", require("./corpus/pairs")],
  ["Written apart, not tuned to", require("./corpus/held-out.json")],
])("%s", (name, pairs) => {
  const [same, different] = [true, false].map((label) =>
    pairs.filter((pair) => pair.same === label),
  );
  const errorsOf = (joins) => [
    different.filter(joins).length,
    same.filter((pair) => !joins(pair)).length,
  ];

  test.each([
    ["shapes", haveOneShape],
    ["advised patterns", adviceCovers],
  ])(
    "%s mask under a twentieth of different problems, and split under a tenth of same ones",
    (_, joins) => {
      const [masked, split] = errorsOf(joins);
      expect(masked / different.length).toBeLessThan(0.05);
      expect(split / same.length).toBeLessThan(0.1);
    },
  );

  test("the manual states the rates", () => {
    const [masked, split] = errorsOf(haveOneShape);
    const rate = (count, { length }) =>
      `${((100 * count) / length).toFixed(1)}% (${count} of ${length})`;
    expect(read("docs/shapes.md").replace(/ +/g, " ")).toContain(
      `| ${name} | ${rate(masked, different)} | ${rate(split, same)} |`,
    );
  });
});
