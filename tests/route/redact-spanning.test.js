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

  describe("a URL", () => {
    test.each([
      ["a parameter and its value", /token=\w+/, "?token=hunter2&page=2"],
      ["what follows a parameter", /(?<=token=)\w+/, "?token=hunter2&page=2"],
      ["a value that is encoded", /token=[^&]+/, "?token=a%2Fb+hunter2&page=2"],
      [
        "a value past where the text is cut",
        /token=\w+/,
        `?page=2&a=${"x".repeat(11_000)}&token=hunter2`,
      ],
    ])("shows in none of its parts %s", (_, redact, query) => {
      const text = written(redact, () => console.log(new URL(`https://x.test/list${query}`)));
      expect(text).not.toContain("hunter2");
      for (const kept of ["host: 'x.test'", "pathname: '/list'", "'page' => '2'"])
        expect(text).toContain(kept);
    });

    test("loses the credentials that a pattern matches together, and nothing else", () => {
      const value = { url: dsn(), user: "ann" };
      expect(written(/\w+:\w+@/, () => console.log(value))).toBe(
        inspect(value)
          .replace("ann:hunter2@", MARK)
          .replace(/(username|password): '\w+'/g, `$1: '${MARK}'`),
      );
    });

    test.each([
      ["an address that it encodes", /\w+@\w+\.io/, "%s", `to=${MARK}&n=1`],
      [
        "a parameter and its value",
        /to=[^&]+/,
        "%O",
        `URLSearchParams { '${MARK}' => '${MARK}@${MARK}', 'n' => '1' }`,
      ],
    ])("has parameters that do not show %s by themselves", (_, redact, format, expected) => {
      const parameters = new URLSearchParams({ to: "hunter2@x.io", n: "1" });
      expect(written(redact, () => console.log(format, parameters))).toBe(expected);
    });

    test("shows no parameter that lay too deep to print", () => {
      const value = { a: { b: { c: new URLSearchParams("token=hunter2&page=2") } } };
      expect(written(/token=\w+/, () => console.log(value))).toBe(`{ a: { b: { c: ${MARK} } } }`);
    });

    test("keeps the other parts of an encoded parameter that holds a match", () => {
      const url = new URL(`https://x.test/?next=${encodeURIComponent("https://x.test/sk-a")}`);
      expect(written(/sk-\w+/, () => console.log(url))).toBe(inspect(url).replaceAll("sk-a", MARK));
    });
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
    expect(written(redact, () => console.log(...args)).replaceAll(MARK, "")).toMatch(/^[{}' ]*$/);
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
    const value = { pw: "a", url: new URL("https://x.test"), later: Promise.resolve(1), done() {} };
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
