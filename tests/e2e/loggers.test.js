const { spawnSync } = require("node:child_process");
const { snippets } = require("../support/manual");
const { NODE, Project, versionOf, when } = require("../support/project");

const PRELUDE = `const { routeConsole } = require("mock-console-kit/route");
  const redact = [/\\d{16}/, /sk-\\w+/, /password: '[^']*'/];
  const stream = new (require("stream").Writable)({ write: (chunk, _, done) => { require("fs").writeSync(1, chunk); done(); } });`;

async function linesOf(source, args = []) {
  const { code, output } = await new Project({ "main.js": `${PRELUDE}\n${source}` }).node([
    ...args,
    "main.js",
  ]);
  expect([code, output]).toEqual([0, expect.any(String)]);
  return output.trim().split("\n");
}

when(versionOf("pino"))("pino", () => {
  const make = (options = "") =>
    `const logger = require("pino")({ base: null, timestamp: false, ${options} }, stream);`;

  test("is routed whole: children old and new, their bindings, a mixin and a new level", async () => {
    const lines = await linesOf(`${make(`mixin: () => ({ session: "sk-m" })`)}
      const old = logger.child({ token: "sk-old" }, { level: "debug" });
      const restore = routeConsole({ target: logger, redact, mute: "noise", prefix: { includeLevel: true } });
      old.debug("key %s", "sk-1");
      old.info("noise");
      logger.child({}).child({ user: { password: "hunter2" } }).info({ n: 4242424242424242 }, "sk-2");
      logger.level = "trace";
      logger.trace("sk-3");
      restore();
      logger.trace("noise");`);
    expect(lines.map(JSON.parse)).toEqual([
      { level: 20, session: "[REDACTED]", token: "[REDACTED]", msg: "[DEBUG] key [REDACTED]" },
      {
        level: 30,
        session: "[REDACTED]",
        user: { password: "[REDACTED]" },
        n: "[REDACTED]",
        msg: "[INFO] [REDACTED]",
      },
      { level: 10, session: "[REDACTED]", msg: "[TRACE] [REDACTED]" },
      { level: 10, session: "sk-m", msg: "noise" },
    ]);
  });

  test("gets deep fields redacted, and no field that it writes itself", async () => {
    const lines =
      await linesOf(`${make(`messageKey: "text", errorKey: "failure", formatters: { level: (severity) => ({ severity }) }`)}
      routeConsole({ to: logger.child({ name: "app", part: "db" }), redact });
      console.log("paid", { order: { payment: { card: { number: 4242424242424242 } } }, req: { body: { user: { password: "hunter2" } } } });
      for (const key of ["name", "part", "text", "failure", "severity"]) console.log("x", { [key]: 1 });`);
    const start = `{"severity":"info","name":"app","part":"db",`;
    expect(lines).toEqual([
      `${start}"order":{"payment":{"card":{"number":"[REDACTED]"}}},"req":{"body":{"user":{"password":"[REDACTED]"}}},"text":"paid"}`,
      ...["name", "part", "text", "failure", "severity"].map(
        (key) => `${start}"text":"x { ${key}: 1 }"}`,
      ),
    ]);
  });

  test("keeps hidden what its own redact and a serializer's mask hide", async () => {
    const lines =
      await linesOf(`${make(`redact: ["user.pin"], serializers: { auth: (text) => text.replace(/Bearer \\S+/, "***") }`)}
      class User { #id = 1; pin = "1234"; key = "a sk-1"; toJSON() { return { ...this, id: this.#id }; } }
      routeConsole({ target: logger, redact: [...redact, "Bearer"] });
      logger.info({ user: new User(), auth: "Bearer hunter2" }, "b sk-2");`);
    expect(lines.join()).not.toMatch(/1234|hunter2|sk-/);
    expect(JSON.parse(lines[0])).toMatchObject({ auth: "[REDACTED]", msg: "b [REDACTED]" });
  });

  test("sends a transport's worker no secret, plain or encoded", async () => {
    const lines = await linesOf(`const pino = require("pino");
      const transport = pino.transport({ targets: [{ target: "pino/file", level: "info", options: { destination: 1 } }] });
      const serializers = { basic: (text) => Buffer.from(text).toString("base64") };
      const logger = pino({ base: null, timestamp: false, serializers }, transport);
      routeConsole({ target: logger, redact });
      logger.info({ n: 1 }, "plain");
      logger.child({ token: "sk-1" }).info({ basic: "sk-2", card: 4242424242424242 }, "key %s", "sk-3");`);
    expect(lines.map(JSON.parse)).toEqual([
      { level: 30, n: 1, msg: "plain" },
      {
        level: 30,
        token: "[REDACTED]",
        basic: btoa("[REDACTED]"),
        card: "[REDACTED]",
        msg: "key [REDACTED]",
      },
    ]);
  });
});

when(versionOf("pino-http"))("pino-http", () => {
  test("logs a real request as it does without redact, but for the secret", async () => {
    const lines = await linesOf(`const http = require("http");
      const logger = require("pino")({ base: null, timestamp: false, redact: ["req.headers.cookie"] }, stream);
      const middleware = require("pino-http")({ logger, genReqId: () => 1, customSuccessObject: (req, res) => ({ res }) });
      const server = http.createServer((req, res) => {
        middleware(req, res);
        res.setHeader("x-key", "sk-out");
        req.log.info({ res }, "handling");
        res.end();
      });
      const get = () => new Promise((resolve) => {
        const headers = { authorization: "Bearer sk-in", cookie: "session=1" };
        http.get({ host: "127.0.0.1", port: server.address().port, path: "/?k=sk-url", headers, agent: false }, (res) => res.resume().on("close", resolve));
      });
      server.listen(0, "127.0.0.1", async () => {
        await get();
        routeConsole({ target: logger, redact });
        await get();
        server.close();
      });`);
    const steady = lines.map((line) => line.replace(/"remotePort":\d+/, '"remotePort":0'));
    expect(steady[0]).toMatch(/sk-url.*sk-in.*sk-out/);
    expect(steady.slice(2)).toEqual(
      steady.slice(0, 2).map((line) => line.replace(/sk-\w+/g, "[REDACTED]")),
    );
  });
});

when(versionOf("winston"))("winston", () => {
  const make = `const winston = require("winston");
    const logger = winston.createLogger({ defaultMeta: { service: "shop" }, transports: [new winston.transports.Stream({ stream })] });`;

  test("is routed whole: children, their fields, timers and profiles", async () => {
    const lines = await linesOf(`${make}
      const old = logger.child({ token: "sk-old" });
      routeConsole({ target: logger, redact, mute: "noise", prefix: { includeLevel: true } });
      old.warn("sk-1");
      logger.startTimer().done({ message: "sk-2" });
      old.startTimer().done({ message: "noise" });
      logger.profile("sk-3");
      logger.profile("sk-3");`);
    const timed = { level: "info", message: "[INFO] [REDACTED]", durationMs: expect.any(Number) };
    expect(lines.map(JSON.parse)).toMatchObject([
      { level: "warn", message: "[WARN] [REDACTED]", token: "[REDACTED]" },
      timed,
      timed,
    ]);
  });

  test("writes a line whatever its fields are called", async () => {
    const lines = await linesOf(`${make}
      routeConsole({ to: logger.child({ part: "db" }) });
      for (const key of ["exception", "service", "part"]) console.error("failed", { [key]: true });`);
    expect(lines.map(JSON.parse)).toEqual(
      ["exception", "service", "part"].map((key) => ({
        level: "error",
        message: `failed { ${key}: true }`,
        service: "shop",
        part: "db",
      })),
    );
  });
});

const NUMBERS = "Array.from({ length: 3e6 }, (_, i) => i + 0.5)";
const OBJECTS = `Array.from({ length: 1e6 }, () => ({ key: "sk-abc" }))`;

// It is slow, so only the matrix runs it, on one of its versions.
when(Math.floor(versionOf("pino")) === 9, test)(
  "in a 400 MB heap, pino writes a million secrets redacted",
  async () => {
    const lines = await linesOf(
      `const write = (line) => console.log(line.length, line.includes("sk-"));
    const logger = require("pino")({ base: null, timestamp: false }, { write });
    routeConsole({ target: logger, redact });
    logger.info({ list: ${OBJECTS} });`,
      ["--max-old-space-size=400"],
    );
    expect(lines).toEqual(["21000022 false"]);
  },
);

when(Math.floor(versionOf("pino")) === 9, test)(
  "in a 400 MB heap, a serializer gets all of three million numbers that hold no match",
  async () => {
    const lines = await linesOf(
      `const serializers = { list: (list) => list.length };
    const logger = require("pino")({ base: null, timestamp: false, serializers }, stream);
    routeConsole({ target: logger, redact });
    logger.info({ list: ${NUMBERS} });`,
      ["--max-old-space-size=400"],
    );
    expect(lines).toEqual(['{"level":30,"list":3000000}']);
  },
);

test("in a 400 MB heap, a function gets 22 MB of JSON redacted", async () => {
  const lines = await linesOf(
    `const to = ({ message, args }) => stream.write(\`\${message.length} \${message === args[0]}\`);
    routeConsole({ redact, to });
    console.log(JSON.stringify(Array(2e5).fill({ key: "sk-abc", text: "{'".repeat(40) + "...." })));`,
    ["--max-old-space-size=400"],
  );
  expect(lines).toEqual(["23000001 true"]);
});

test.each([
  ["three million numbers", NUMBERS, /^start \[$/],
  ["42 MB of matches", `"sk-abc ".repeat(6e6)`, /^start (\[REDACTED\] ){9}/],
  ["22 MB of quotes and braces", `"sk-abc " + '{"'.repeat(11e6)`, /^start \[REDACTED\] {"{"/],
  ["a million small objects", OBJECTS, /^start \[$/],
  ["one long string many times over", `Array(5000).fill("sk-abc ".repeat(1e5))`, /^start \[$/],
])("in a 400 MB heap, %s print under redact", async (_, value, first) => {
  const lines = await linesOf(`routeConsole({ redact }); console.log("start", ${value});`, [
    "--max-old-space-size=400",
  ]);
  expect([first.test(lines[0]), lines.some((line) => line.includes("sk-"))]).toEqual([true, false]);
});

test("in a 100 MB heap, 10,000 groups are left open under a route", async () => {
  const lines = await linesOf(
    `const target = new console.Console({ stdout: { write() {} }, ignoreErrors: false, groupIndentation: 0 });
    routeConsole({ target, redact, mute: "noise" });
    for (let i = 0; i < 1e4; i++) target.group("step " + i);
    console.log("done");`,
    ["--max-old-space-size=100"],
  );
  expect(lines).toEqual(["done"]);
});

test("the manual's server keeps stdout for its protocol", async () => {
  const [{ code }] = snippets("docs/route.md", "Keep stdout for a protocol");
  const { dir } = new Project({ "server.mjs": code });
  expect(spawnSync(NODE, ["server.mjs"], { cwd: dir, encoding: "utf8" })).toMatchObject({
    stdout: '{"jsonrpc":"2.0","id":1,"result":{}}\n',
    stderr: "listening\n",
  });
});
