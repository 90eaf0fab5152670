const sorted = (numbers) => numbers.toSorted((a, b) => a - b);
const median = (numbers) => sorted(numbers)[Math.floor(numbers.length / 2)];

/** The median's 95% confidence interval, by rank. Too few rounds have none. */
function interval(numbers) {
  const outside = Math.floor((numbers.length - 1) / 2 - 0.98 * Math.sqrt(numbers.length));
  if (outside < 0) return "";
  const ends = [outside, -1 - outside].map((rank) => sorted(numbers).at(rank).toFixed(2));
  return ` (${ends.join(" to ")})`;
}

module.exports = { interval, median };
