const { inspect } = require("node:util");
const { useRoutes } = require("../support/routes");

const { terminal, route } = useRoutes();
const SECRET = /sk-\w+/;

function delivered(args, redact = [SECRET]) {
  let call;
  route({ redact, to: (given) => (call = given) });
  console.log(...args);
  return call;
}

test.each([
  [["sk-1 and sk-2"], [SECRET], "[REDACTED] and [REDACTED]"],
  [["a.b axb"], ["a.b"], "[REDACTED] axb"],
  [["abcdef"], ["abcd", "cdef", "bc"], "[REDACTED]"],
  [["one RED"], [/[A-Z]+/, "one", /x*/], "[REDACTED] [REDACTED]"],
  [["token=%s", "abc"], [/token=\w+/], "[REDACTED]"],
  [["token=%s ok", "abc"], [/token=\S+/], "[REDACTED] ok"],
  [["Bearer", "abc"], [/Bearer \w+/], "[REDACTED]"],
  [[{ card: 4111111111111111 }], [/\d{16}/], "{ card: '[REDACTED]' }"],
  [["card %d of %d", 4111111111111111, 2], [/\d{16}/], "card [REDACTED] of 2"],
  [[{ "sk-a": 1, "sk-b": 2 }], [SECRET], "{ '[REDACTED]': 1, '[REDACTED] 1': 2 }"],
  [[{ password: "x", n: 1 }], [/"password":"[^"]*"/], "{ password: '[REDACTED]', n: 1 }"],
  [[{ auth: { a: 1 } }], [/auth: \{.*\}/], "{ auth: '[REDACTED]' }"],
  [[Buffer.from("key sk-a")], [SECRET], "[REDACTED]"],
  [[{ key: "abc" }], [/^abc$/], "{ key: '[REDACTED]' }"],
  [["sk-\x1b[1mabc"], [SECRET], "[REDACTED]"],
])("%j under %p becomes %j", (args, patterns, message) => {
  expect(delivered(args, patterns).message).toBe(message);
});

test("nested objects are copied where they change, and the caller's are never touched", () => {
  class Account {
    token = "sk-a";
  }
  const clean = { when: new Date(0), bytes: Buffer.from("x") };
  const value = Object.freeze({
    clean,
    list: ["sk-b", 1],
    map: new Map([["sk-c", new Set(["sk-d"])]]),
    account: new Account(),
    "sk-e": 1,
    get computed() {
      return "sk-f";
    },
    a: { b: { c: { d: { e: "sk-g" } } } },
  });
  value.a.root = value;
  const show = (object) => inspect(object, { depth: null, getters: true });
  const before = show(value);
  const [copy] = delivered([value]).args;
  expect(show(copy)).not.toContain("sk-");
  expect([copy.clean === clean, copy.a.root === copy, copy.account instanceof Account]).toEqual([
    true,
    true,
    true,
  ]);
  expect(copy.list).toEqual(["[REDACTED]", 1]);
  expect(show(value)).toBe(before);
});

test("errors stay errors, with message, stack, cause and properties redacted", () => {
  const error = Object.assign(new TypeError("bad sk-a", { cause: new Error("sk-b") }), {
    url: "/?k=sk-c",
  });
  const { args, message } = delivered([error]);
  expect(args[0]).toBeInstanceOf(TypeError);
  expect([args[0].message, args[0].cause.message, args[0].url]).toEqual([
    "bad [REDACTED]",
    "[REDACTED]",
    "/?k=[REDACTED]",
  ]);
  expect(message).toMatch(/^TypeError: bad \[REDACTED\]\n +at /);
  expect(error.stack).toContain("sk-a");
});

test.each([
  ["a URL", () => new URL("https://example.test/?key=sk-a")],
  [
    "a private field",
    () =>
      new (class {
        #key = "sk-a";
        other = "sk-b";
        [inspect.custom]() {
          return this.#key;
        }
      })(),
  ],
])("%s does not leak", (_, make) => {
  const { message, args } = delivered([make()]);
  expect(message).toContain("[REDACTED]");
  expect(inspect(args)).not.toContain("sk-");
});

test("what toJSON would reveal does not reach a logger", () => {
  const value = { toJSON: () => ({ key: "sk-a" }) };
  expect(JSON.stringify(delivered([{ value }]).args)).toBe('[{"value":{"key":"[REDACTED]"}}]');
});

test("arguments without a match are delivered as they are", () => {
  const value = { a: 1 };
  expect(delivered(["x", value]).args[1]).toBe(value);
});

test("every level is redacted, with passthrough, prefix and groups", () => {
  const calls = [];
  route({
    redact: SECRET,
    hooks: [() => "passthrough"],
    prefix: { custom: () => "sk-p" },
    to: (call) => calls.push(call),
    tee: true,
  });
  console.group("sk-a");
  console.table([{ key: "sk-b" }]);
  console.count("sk-c");
  console.assert(false, "sk-d");
  console.trace("sk-e");
  console.time("sk-f");
  console.timeEnd("sk-f");
  expect(JSON.stringify([calls, terminal.stdout, terminal.stderr])).not.toContain("sk-");
  expect(calls[2]).toMatchObject({ message: "[REDACTED]: 1", groups: ["[REDACTED]"] });
  expect(terminal.stdout).toMatch(/\[REDACTED\]: [\d.]+ms\n$/);
});

test("a counter or timer prints redacted, whatever its label and values are", () => {
  route({ redact: [SECRET, /\d{16}/] });
  const url = new URL("https://x.test/?k=sk-1");
  console.count(url);
  console.time(url);
  console.timeLog(url, 4242424242424242);
  console.timeEnd(url);
  console.count();
  expect(terminal.stdout.replace(/[\d.]+ms/g, "T").split("\n")).toEqual([
    "https://x.test/?k=[REDACTED]: 1",
    "https://x.test/?k=[REDACTED]: T [REDACTED]",
    "https://x.test/?k=[REDACTED]: T",
    "default: 1",
    "",
  ]);
});

test("a getter cannot give the destination what it did not give the search", () => {
  let reads = 0;
  const value = {
    get key() {
      return reads++ ? "sk-a" : "clean";
    },
  };
  expect(delivered([value]).args[0].key).toBe("clean");
});

test("what cannot be walked at all is delivered as redacted text", () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  expect(delivered(["sk-a", proxy]).args).toEqual(["[REDACTED] <Revoked Proxy>"]);
});

test("what lies past a limit is cut, with no start of a secret left before the cut", () => {
  const long = `${" ".repeat(999_990)}4242424242424242 and more`;
  const deep = Array.from({ length: 150 }).reduce((inner) => [inner], "end");
  const [text, list, nested] = delivered([long, Array(20_000).fill(1), deep], [/\d{16}/]).args;
  expect([text.trim(), list.length, list.at(-1), nested.flat(Infinity)]).toEqual([
    "[REDACTED][CUT]",
    10_001,
    "[CUT]",
    ["[CUT]"],
  ]);
});
