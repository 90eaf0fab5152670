const { basename } = require("node:path");

const placeOf = ({ path }) => process.env.ORDER.indexOf(basename(path));

/** Makes Jest run its files in the order that ORDER names them. */
module.exports = class {
  sort(tests) {
    return tests.toSorted((a, b) => placeOf(a) - placeOf(b));
  }

  cacheResults() {}
};
