/* global it, before, after */
// Mocha defines its globals only as each file loads.
require("./jest-like")({
  test(title, body, options) {
    const defined = it(title, body);
    if (options?.retry) defined.retries(options.retry);
    else if (options) defined.timeout(options);
  },
  skip: (title, body) => it.skip(title, body),
  beforeAll: (hook) => before(hook),
  afterAll: (hook) => after(hook),
});
