const { stripVTControlCharacters } = require("node:util");

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("Expected it to throw.");
}

/** A message without colours or line numbers, for snapshots. */
const stable = (text) => stripVTControlCharacters(text).replace(/\.js:\d+:\d+/g, ".js:L:C");

const messageOf = (action) => stable(thrownBy(action).message);

/** The message of the TypeError that an action throws. */
function refusal(action) {
  const error = thrownBy(action);
  expect(error.name).toBe("TypeError");
  return error.message;
}

/** Runs source as if it stood in that file. */
const inFile = (filename, source) =>
  require("node:vm").runInThisContext(`(${source})`, { filename });

module.exports = { inFile, messageOf, refusal, stable, thrownBy };
