// Matches in values that do not print as what they stand for.
const { inspect } = require("node:util");
const { useRoutes } = require("../support/routes");

const { terminal, route } = useRoutes();
const MARK = "[REDACTED]";
const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const dsn = () => new URL("pg://ann:hunter2@db.test/shop");

class Tagged {
  value = "hunter2";
  get [Symbol.toStringTag]() {
    return "Tagged";
  }
}

describe.each(["the console", "a function"])("to %s", (destination) => {
  /** Returns the text, having checked that a function's arguments hold no secret either. */
  function written(redact, log) {
    const calls = [];
    route({ redact, to: destination === "a function" ? (call) => calls.push(call) : undefined });
    log();
    const args = calls.map((call) => call.args);
    expect(inspect(args, { depth: null, getters: true })).not.toContain("hunter2");
    return terminal.stdout.slice(0, -1) + calls.map(({ message }) => message).join("");
  }

  test.each([
    ["a parameter and its value", /token=\w+/, "?token=hunter2&page=2"],
    ["what follows a parameter", /(?<=token=)\w+/, "?token=hunter2&page=2"],
    ["a value that is encoded", /token=[^&]+/, "?token=a%2Fb+hunter2&page=2"],
    ["a value past where the text is cut", /token=\w+/, `?a=${"x".repeat(11_000)}&token=hunter2`],
    ["an address that it encodes", /\w+@\w+\.io/, "?to=hunter2%40x.io"],
    ["a URL that it encodes", /\/hunter2/, `?next=${encodeURIComponent("https://x.test/hunter2")}`],
  ])("a URL and its parameters go whole for %s", (_, redact, query) => {
    const url = new URL(`https://x.test/list${query}`);
    const log = () => console.log("%s %O", url, url.searchParams, { a: { b: { url } } }, "up");
    expect(written(redact, log)).toBe(`${MARK} '${MARK}' { a: { b: { url: '${MARK}' } } } up`);
  });

  test("a URL goes whole for credentials that a pattern matches together", () => {
    expect(written(/\w+:\w+@/, () => console.log({ url: dsn(), user: "ann" }))).toBe(
      `{ url: '${MARK}', user: 'ann' }`,
    );
  });

  test.each([
    ["a URL", dsn],
    ["Headers", () => new Headers({ a: "x".repeat(90), cookie: "hunter2" })],
    ["a Promise", () => Promise.resolve("hunter2")],
    ["a boxed string", () => Object("hunter2")],
    ["a function", () => Object.assign(() => {}, { value: "hunter2" })],
    ["a class with a tag", () => new Tagged()],
  ])("%s is taken whole by a pattern for its key and a string", (_, make) => {
    expect(written(/"key":"[^"]*"/, () => console.log({ key: make(), url: 1 }))).toBe(
      `{ key: '${MARK}', url: 1 }`,
    );
  });

  test.each([
    ["a label", /dsn: \S+/, ["dsn:", dsn(), "up"], `${MARK} ${MARK} up`],
    ["a format string", /dsn='pg\S+/, ["to dsn=%O up", dsn()], `to ${MARK}'${MARK}' up`],
  ])("a match that runs from %s into an object takes it whole", (_, redact, args, expected) => {
    expect(written(redact, () => console.log(...args))).toBe(expected);
  });

  test.each([
    ["a placeholder", /dsn=\S+/, ["dsn=%O", dsn()]],
    ["the first line of an error", /cause: .*/, [{ cause: new Error("a\nhunter2") }]],
  ])("a greedy match that takes %s leaves no line of the object", (_, redact, args) => {
    expect(written(redact, () => console.log(...args)).replaceAll(MARK, "")).toMatch(
      /^(?:cause:|[{}' ])*$/,
    );
  });

  test.each([
    ["an array", ["a", "hunter2"]],
    [
      "an instance",
      new (class Keys {
        b = "hunter2";
      })(),
    ],
  ])("a match that ends where %s opens takes all of it", (_, keys) => {
    const text = written(/keys: \S+/, () => console.log({ keys, n: 1 }));
    expect([text.includes("hunter2"), text.endsWith(", n: 1 }")]).toEqual([false, true]);
  });

  const withGetter = () =>
    Object.defineProperty({}, "pw", { get: () => "hunter2", enumerable: true });

  test.each([
    ["a getter in a table", /pw: '.*?'/, () => console.table([withGetter()])],
    ["a getter that dir reads", /pw: '.*?'/, () => console.dir(withGetter(), { getters: true })],
    ["a Map in a table", /'pw' => '.*?'/, () => console.table(new Map([["pw", "hunter2"]]))],
  ])("%s is matched with its key", (_, redact, log) => {
    const text = written(redact, log);
    expect([text.includes("hunter2"), text.includes(MARK)]).toEqual([false, true]);
  });

  test("a timer's values are searched the same way", () => {
    const text = written(
      /dsn: '.*?'/,
      () => (console.time("u"), console.timeLog("u", { dsn: dsn() })),
    );
    expect(text).toMatch(/u: .* { dsn: '\[REDACTED\]' }$/);
  });

  test("a pattern that spans keys finds a getter's value", () => {
    const user = withGetter();
    expect(written(/user: { pw: '.*?'/, () => console.log({ user }))).not.toContain("hunter2");
  });

  test("such objects print as they do where no match reaches them", () => {
    const value = { pw: "a", url: new URL("https://x.test"), when: new Date(0), done() {} };
    expect(written(/pw: '.*?'/, () => console.log("pw", value))).toBe(
      `pw ${inspect(value).replace("'a'", `'${MARK}'`)}`,
    );
  });

  test("an argument that prints as a match by its own hook is found by an anchored pattern", () => {
    const value = { [inspect.custom]: () => "hunter2" };
    expect(written(/^hunter2$/, () => console.log("is", value))).toBe(`is ${MARK}`);
  });

  test.each([
    [
      "cells of text",
      /pw: '.*?'/,
      () => console.table(times(1_500, (i) => ({ pw: `hunter2${i}` }))),
    ],
    ["cells of numbers", /pin: \d+/, () => console.table(times(1_500, (i) => ({ pin: 7e6 + i })))],
    ["arguments", /^hunter2\d+$/, () => console.log(...times(1_500, (i) => `hunter2${i}`))],
  ])("each of many %s is redacted", (_, redact, log) => {
    expect(written(redact, log).split(MARK)).toHaveLength(1_501);
  });
});
