const { sizeOf } = require("../../src/core/call/size");

const many = (length) => Array.from({ length }, (_, index) => [index, index]);

test.each([
  ["a long list", new Array(100_000).fill(0)],
  ["a list with holes", new Array(100_000)],
  ["an object with many keys", Object.fromEntries(many(100_000))],
  ["a text behind a long list", [many(1000), { text: "x".repeat(1_600_000) }]],
])("%s counts for about what it holds", (_, value) => {
  expect(sizeOf([value]) / 1_600_000).toBeCloseTo(1, 1);
});
