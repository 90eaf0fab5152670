/* global before, after */
// Mocha defines its globals only as each file loads.
require("./jest-like")({
  test(title, ...rest) {
    const defined = it(
      title,
      rest.find((one) => typeof one === "function"),
    );
    if (rest[0].retry) defined.retries(rest[0].retry);
    else if (typeof rest[1] === "number") defined.timeout(rest[1]);
  },
  skip: (title, body) => it.skip(title, body),
  beforeAll: (hook) => before(hook),
  afterAll: (hook) => after(hook),
});

// The table gives each file a fresh console. A parallel worker would pass on what the last one left.
const mocha = require("mocha");
const { prototype } = mocha.default ?? mocha;
const { loadFilesAsync } = prototype;
let fresh;
prototype.loadFilesAsync = function (...args) {
  if (fresh) globalThis.console = Object.assign(fresh.target, fresh.methods);
  this.suite.once("pre-require", () => (fresh ??= { target: console, methods: { ...console } }));
  return loadFilesAsync.apply(this, args).catch((error) => {
    // That has ended the watch, and the next file gets a new one.
    fresh = undefined;
    throw error;
  });
};
