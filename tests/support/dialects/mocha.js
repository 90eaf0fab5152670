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
