const node = require("node:test");

// Bound, and not wrapped: node:test takes its caller for the file that a test is in.
require("./jest-like")({
  test: node.it.bind(),
  skip: node.it.skip,
  describe: node.describe,
  timeLimit: (timeout, body) => [{ timeout }, body],
  beforeAll: node.before,
  afterAll: node.after,
  beforeEach: node.beforeEach,
  afterEach: node.afterEach,
});
