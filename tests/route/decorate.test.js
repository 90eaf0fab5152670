const { useRoutes } = require("../support/routes");

const { terminal, route } = useRoutes();
const NOW = new Date(2026, 0, 2, 10, 23, 1, 23);

beforeEach(() => jest.useFakeTimers({ now: NOW }));
afterEach(() => {
  jest.useRealTimers();
  jest.restoreAllMocks();
  delete globalThis.__correlationId;
  delete globalThis.__userId;
});

test.each([
  [{ prefix: { includeTimestamp: "off" } }, "api: x"],
  [{ prefix: { includeTimestamp: "time" } }, "10:23:01.023 api: x"],
  [{ prefix: { includeTimestamp: "iso" } }, `${NOW.toISOString()} api: x`],
  [
    { prefix: { includeLevel: true, includeEnv: true, includeNamespace: "shop" } },
    "[LOG] [DEV] [shop] api: x",
  ],
  [{ prefix: { includeNamespace: true }, includeNamespaces: ["db:", "api:"] }, "[api] api: x"],
  [
    {
      prefix: {
        custom: ({ level, args, timestamp }) => `${level}/${args.length}/${timestamp.getHours()}`,
      },
    },
    "log/1/10 api: x",
  ],
  [{ suffix: { includeCorrelationId: true, includeUserId: true } }, "api: x (anon)"],
  [
    { suffix: { includeCorrelationId: () => "r1", includeUserId: () => 0, custom: () => "!" } },
    "api: x (req: r1) (user: 0) !",
  ],
])("%j gives %j", (options, expected) => {
  route(options);
  console.log("api: x");
  expect(terminal.stdout).toBe(`${expected}\n`);
});

test("ids and the environment are read at each call", () => {
  route({
    prefix: { includeEnv: true },
    suffix: { includeCorrelationId: true, includeUserId: true },
  });
  Object.assign(globalThis, { __correlationId: "abc", __userId: 42 });
  jest.replaceProperty(process.env, "NODE_ENV", "production");
  console.log("x");
  expect(terminal.stdout).toBe("[PROD] x (req: abc) (user: 42)\n");
});

test("elapsed is the time since the last call", () => {
  route({ prefix: { includeTimestamp: "elapsed" } });
  for (const wait of [5, 123]) {
    jest.advanceTimersByTime(wait);
    console.log("x");
  }
  expect(terminal.stdout).toBe("+5ms x\n+123ms x\n");
});

test("a stack snippet is added on its levels only", () => {
  route({ suffix: { includeStackSnippetFor: ["error"] } });
  console.error("bad");
  console.log("fine");
  expect(terminal.stderr).toMatch(
    /^bad \n {4}at .*decorate\.test\.js:\d+:\d+\)\n( {4}at .*\n){2}$/,
  );
  expect(terminal.stdout).toBe("fine\n");
});

test.each([
  [["%s is %d", "a", 1, "more"], "a is 1 more"],
  [["%cstyled", "color: red"], "styled"],
  [["%s and %s", "a"], "a and %s"],
  [["100%% %s"], "100%% %s"],
  [[{ a: 1 }, "%s"], "{ a: 1 } %s"],
  [[""], undefined],
  [[], undefined],
])("placeholders in %j keep working, and those in a prefix or suffix do not act", (args, text) => {
  route({ prefix: { custom: () => "5%d" }, suffix: { custom: () => "9%s" } });
  console.log(...args);
  expect(terminal.stdout).toBe(text ? `5%d ${text} 9%s\n` : "5%d 9%s\n");
});

test("an assert keeps its condition, and data and labels stay as they are", () => {
  route({ prefix: { includeLevel: true } });
  console.assert(true, "fine");
  console.assert(false, "bad %d", 1);
  console.count("n");
  console.dir({ a: 1 });
  expect([terminal.stderr, terminal.stdout]).toEqual([
    "Assertion failed: [ASSERT] bad 1\n",
    "n: 1\n{ a: 1 }\n",
  ]);
});
