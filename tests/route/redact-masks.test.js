// A mask of the user's own may stop working on a string with our mark in it.
const { Writable } = require("node:stream");
const { createLogger, format, transports } = require("winston");
const { useRoutes } = require("../support/routes");

const { route } = useRoutes();

let output;
let stream;
beforeEach(() => {
  output = "";
  stream = new Writable({ write: (chunk, _, done) => ((output += chunk), done()) });
});

const pinoWith = (options) => require("pino")({ base: null, timestamp: false, ...options }, stream);
const winstonWith = (outer, inner) =>
  createLogger({ format: outer, transports: [new transports.Stream({ stream, format: inner })] });

const maskToken = (text) => (typeof text === "string" ? text.replace(/Bearer \S+/, "***") : text);
function maskPassword(text) {
  try {
    return Object.assign(new URL(text), { password: "" }).href;
  } catch {
    return text;
  }
}

describe.each([
  ["a token", "Bearer", "Bearer hunter2", maskToken],
  ["a password", /\d+\.\d+\.\d+\.\d+/, "pg://ann:hunter2@10.0.0.1/shop", maskPassword],
])("%s that the user's code masks", (_, redact, text, mask) => {
  const maskUser = ({ auth }) => ({ auth: mask(auth) });
  const masking = format((info) => Object.assign(info, { user: maskUser(info.user) }));
  const replacer = (_, value) => mask(value);
  const withBigints = (_, value) => (typeof value === "bigint" ? value.toString() : mask(value));
  const logMethod = function ([{ user }], method) {
    method.call(this, maskUser(user));
  };
  const streamWrite = (line) => JSON.stringify(JSON.parse(line), replacer);

  describe.each([
    ["a serializer", () => pinoWith({ serializers: { user: maskUser } })],
    ["a child's serializer", () => pinoWith().child({}, { serializers: { user: maskUser } })],
    ["a formatter", () => pinoWith({ formatters: { log: ({ user }) => maskUser(user) } })],
    ["a censor", () => pinoWith({ redact: { paths: ["user.auth"], censor: mask } })],
    ["a wildcard's censor", () => pinoWith({ redact: { paths: ["*.auth"], censor: mask } })],
    ["a field's censor", () => pinoWith({ redact: { paths: ["user"], censor: maskUser } })],
    ["a hook for methods", () => pinoWith({ hooks: { logMethod } })],
    ["a hook for the stream", () => pinoWith({ hooks: { streamWrite } })],
    ["a format", () => winstonWith(format.combine(format.timestamp(), masking(), format.json()))],
    ["a template", () => winstonWith(format.printf(({ user }) => mask(user.auth)))],
    [
      "a transport's format",
      () => winstonWith(format.json(), format.combine(masking(), format.json())),
    ],
    ["a replacer that knows bigints", () => winstonWith(format.json({ replacer: withBigints }))],
    ["a replacer", () => winstonWith(format.combine(format.splat(), format.json({ replacer })))],
  ])("in %s", (_, make) => {
    test.each([
      ["as the target", (logger) => (route({ target: logger, redact }), logger)],
      ["as the destination", (logger) => (route({ to: logger, redact }), console)],
      ["behind an older route", (logger) => (route({ to: logger }), route({ redact }), console)],
    ])("stays hidden with the logger %s", (_, routed) => {
      const logger = make();
      const log = (to) =>
        logger.transports
          ? to.info("in", { user: { auth: text } })
          : to.info({ user: { auth: text } }, "in");
      log(logger);
      log(routed(logger));
      expect(output).toContain("[REDACTED]");
      expect(output).not.toContain("hunter2");
    });
  });
});

test("a token stays hidden that a format masks after it has filled the message", () => {
  const logger = winstonWith(
    format.combine(
      format.splat(),
      format.printf(({ message }) => maskToken(message)),
    ),
  );
  route({ target: logger, redact: "Bearer" });
  logger.info("Bearer %s", "hunter2");
  expect(output.trim()).toBe("[REDACTED]");
});

test("a string keeps all but its match where only winston's own formats read it", () => {
  const { combine, errors, timestamp, metadata, json } = format;
  const logger = winstonWith(combine(errors({ stack: true }), timestamp(), metadata(), json()));
  route({ target: logger, redact: /sk-\w+/ });
  logger.info("key sk-a has expired");
  expect(JSON.parse(output).message).toBe("key [REDACTED] has expired");
});

test("a string keeps all but its match in a field that no serializer or censor of the user's reads", () => {
  const logger = pinoWith({ serializers: { user: String }, redact: ["*.password"] });
  route({ target: logger, redact: /sk-\w+/ });
  logger.info(
    { user: "a sk-a", db: { url: "b sk-b", password: "x" }, err: new Error("c sk-c") },
    "d sk-d",
  );
  expect(JSON.parse(output)).toMatchObject({
    user: "[REDACTED]",
    db: { url: "b [REDACTED]", password: "[Redacted]" },
    err: { message: "c [REDACTED]" },
    msg: "d [REDACTED]",
  });
});

test("an error keeps its frames where a format of the user's loses its message", () => {
  const logger = winstonWith(format.printf(({ error }) => error.stack));
  route({ target: logger, redact: /sk-\w+/ });
  logger.info("failed", { error: new TypeError("bad sk-a") });
  expect(output).toMatch(/^TypeError: \[REDACTED\]\n +at /);
});

test("a format of the user's runs once for a line, and gets a mark of the caller's own as it is", () => {
  const seen = [];
  const logger = winstonWith(format.printf(({ message }) => (seen.push(message), message)));
  route({ target: logger, redact: /sk-\w+/ });
  logger.info("a sk-a");
  logger.info("b [REDACTED]");
  expect(seen).toEqual(["[REDACTED]", "b [REDACTED]"]);
});
