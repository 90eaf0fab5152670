const { Console } = require("node:console");
const { EventEmitter } = require("node:events");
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
  [[{ card: 4111111111111111 }], [/\d{16}/], "{ card: [REDACTED] }"],
  [["card %d of %d", 4111111111111111, 2], [/\d{16}/], "card [REDACTED] of 2"],
  [
    [{ "sk-a": 1, "sk-b": 2 }],
    [SECRET],
    "{ '[REDACTED]': '[REDACTED]', '[REDACTED] 2': '[REDACTED]' }",
  ],
  [[{ password: "x", n: 1 }], [/"password":"[^"]*"/], "{ password: '[REDACTED]', n: 1 }"],
  [[{ auth: { a: 1 } }], [/auth: \{.*?\}/], "{ auth: '[REDACTED]' }"],
  [[Buffer.from("key sk-a")], [SECRET], "[REDACTED]"],
  [[{ n: -142425.5 }], [/4242/], "{ n: [REDACTED] }"],
  [[{ key: "abc" }], [/^abc$/], "{ key: '[REDACTED]' }"],
  [["sk-\x1b[1mabc"], [SECRET], "[REDACTED]"],
])("%j under %p becomes %j", (args, patterns, message) => {
  expect(delivered(args, patterns).message).toBe(message);
});

test.each([undefined, "a function"])(
  "an anchored pattern matches the message of an assert, to %s",
  (name) => {
    let message = "";
    route({ redact: /^Cookie: .*/, to: name && ((call) => (message = `${call.message}\n`)) });
    console.assert(false, "Cookie: %s", "abc");
    expect(message + terminal.stderr).toBe("Assertion failed: [REDACTED]\n");
  },
);

test("a copy of a Map keeps an entry that is called name", () => {
  const [copy] = delivered([
    new Map([
      ["name", undefined],
      ["key", "sk-a"],
    ]),
  ]).args;
  expect([...copy]).toEqual([
    ["name", undefined],
    ["key", "[REDACTED]"],
  ]);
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

test("what a getter throws is redacted too", () => {
  const get = () => {
    throw new Error("bad sk-a");
  };
  const { args } = delivered([Object.defineProperty({}, "key", { get, enumerable: true })]);
  expect(inspect(args, { getters: true })).toContain("bad [REDACTED]");
});

test("a Proxy that cannot be listed is searched as it prints", () => {
  const ownKeys = () => {
    throw new Error("no keys");
  };
  const { message, args } = delivered([new Proxy({ key: "sk-a" }, { ownKeys })]);
  expect([message, inspect(args)]).toEqual(["[REDACTED]", "[ '[REDACTED]' ]"]);
});

test("a function gets a number, a key and a key's value redacted in place", () => {
  const value = {
    card: 4111111111111111,
    "sk-a": 1,
    "sk-b": 2,
    auth: { a: 1 },
    bytes: Buffer.from("sk-c"),
  };
  expect(delivered([value], [SECRET, /\d{16}/, /auth: \{.*?\}/]).args).toEqual([
    {
      card: "[REDACTED]",
      "[REDACTED]": "[REDACTED]",
      "[REDACTED] 2": "[REDACTED]",
      auth: "[REDACTED]",
      bytes: "[REDACTED]",
    },
  ]);
});

test("a pattern in array notation is found deeper than a message prints", () => {
  const [copy] = delivered([{ a: { b: { c: { pins: [12, 34] } } } }], /\[ \d+, \d+ \]/).args;
  expect(copy.a.b.c.pins).toBe("[REDACTED]");
});

test("a copy leaves out what its original leaves out", () => {
  class User {
    #token = "sk-a";
    password = "hidden";
    get token() {
      return this.#token;
    }
    toJSON() {
      return { token: this.#token };
    }
  }
  const headers = new Headers({ cookie: "hidden", key: "sk-b" });
  const [copy] = delivered([{ user: new User(), headers }]).args;
  expect([JSON.stringify(copy), copy.user.token]).toEqual([
    '{"user":{"token":"[REDACTED]"},"headers":"[REDACTED]"}',
    "[REDACTED]",
  ]);
});

test("a class whose getters make new objects without end is delivered as it is", () => {
  class Vector {
    #x = 1;
    get double() {
      return Object.assign(new Vector(), { x: this.#x * 2 });
    }
  }
  const vector = new Vector();
  expect(delivered([vector]).args[0]).toBe(vector);
});

test("a function gets all of a long or deep value, and the rest of an endless one cut", () => {
  const deep = Array.from({ length: 2_000 }).reduce((inner) => [inner], "sk-a");
  const endless = () => Object.defineProperty({}, "next", { get: endless, enumerable: true });
  const [list, nested, chain] = delivered([
    [...Array(100_005).fill(true), "sk-b"],
    deep,
    endless(),
  ]).args;
  let end = chain;
  while (end.next) end = end.next;
  expect([list.slice(-2), nested.flat(Infinity), end]).toEqual([
    [true, "[REDACTED]"],
    ["[REDACTED]"],
    "[CUT]",
  ]);
});

test.each([
  ["masks", "Bearer", "Bearer hunter2", (auth) => auth.replace(/Bearer \S+/, "***")],
  ["encodes", SECRET, "sk-hunter2", (auth) => auth.slice(3)],
])("a toJSON that %s a field with a match shows none of it", (_, redact, auth, write) => {
  class Login {
    auth = auth;
    toJSON() {
      return write(this.auth);
    }
  }
  expect(JSON.stringify(delivered([new Login()], redact).args)).toBe('["[REDACTED]"]');
});

test.each([undefined, () => undefined])("a Proxy whose trap logs is logged once, to %p", (to) => {
  const proxy = new Proxy(
    { key: "sk-a" },
    { get: (...args) => (console.log(...args), Reflect.get(...args)) },
  );
  route({ redact: SECRET, to, tee: true });
  console.log(proxy);
  expect(terminal.stdout).toBe("{ key: '[REDACTED]' }\n");
});

describe("on Node's console", () => {
  const PEM = `-----BEGIN-----\n${"a".repeat(70)}\nit's\n-----END-----`;

  test.each([
    ["an anchored pattern on an argument", /^abc$/, ["abcd", "abc"], "abcd [REDACTED]"],
    ["an anchored pattern under %s", /^abc$/, ["key%s.", "abc"], "key[REDACTED]."],
    [
      "an anchored pattern on a number",
      /^\d{4}$/,
      [{ pin: 1234, n: 12345 }],
      "{ pin: [REDACTED], n: 12345 }",
    ],
    [
      "an anchored pattern after an apostrophe",
      /^abc$/,
      ["say 'hi", ["abc"]],
      "say 'hi [ '[REDACTED]' ]",
    ],
    ["an anchored pattern inside Headers", /^abc$/, [new Headers({ k: "abc" })], "[REDACTED]"],
    ["a secret that is escaped", "a\\b\t", [{ k: "<a\\b\t>" }], "{ k: '<[REDACTED]>' }"],
    ["a secret of several lines", PEM, [{ k: PEM }], "{ k: '[REDACTED]' }"],
    [
      "a secret of several lines in a nested error",
      PEM,
      [{ error: new Error(PEM) }],
      /Error: \[REDACTED\]\n +at /,
    ],
    [
      "an anchored pattern on what toString gives",
      /^abc$/,
      ["a %s", { toString: () => "abc" }],
      "a [REDACTED]",
    ],
    [
      "an anchored pattern on what a class's toString gives",
      /^abc$/,
      [
        "a %s!",
        new (class {
          toString() {
            return "abc";
          }
        })(),
      ],
      "a [REDACTED]!",
    ],
    ["a secret in two arguments", SECRET, ["%s%s!", "sk-a", "b"], "[REDACTED]!"],
    ["a key and its value", /pw: '.*?'/, [{ pw: "a", n: 1 }], "{ pw: '[REDACTED]', n: 1 }"],
    ["a greedy pattern", /k=.*/, [{ url: "/?k=a", n: 1 }], "{ url: '/?[REDACTED]', n: 1 }"],
    [
      "a lookbehind in JSON",
      /(?<="pw":")[^"]+/,
      ['{"pw":"a","n":"b"}'],
      '{"pw":"[REDACTED]","n":"b"}',
    ],
    [
      "a lookahead in JSON",
      /\w+(?=","is":"key")/,
      ['{"v":"a","is":"key"}'],
      '{"v":"[REDACTED]","is":"key"}',
    ],
    [
      "a value after a label",
      /password\S*/,
      [[{ name: "password", value: "a" }, { n: 1 }]],
      "[ { name: '[REDACTED]', value: '[REDACTED]' }, { n: 1 } ]",
    ],
    [
      "the start of a line in a nested error",
      /^Cookie: .*/m,
      [{ error: new Error("GET\nCookie: a") }],
      /Error: GET\n +\[REDACTED\]\n +at /,
    ],
    ["an open pattern in a field", /pg:\S+/, [{ db: "pg://a" }], "{ db: '[REDACTED]' }"],
    [
      "a match in a coloured text",
      /k=\S+/,
      ["\x1b[31mk=a\x1b[39m b"],
      "\x1b[31m[REDACTED]\x1b[39m b",
    ],
    ["a secret with a style in its middle", SECRET, ["sk-a%cbc d", "color: red"], "[REDACTED] d"],
    [
      "an anchored pattern on an error's message",
      /^abc$/,
      [new Error("abc")],
      /^Error: \[REDACTED\]\n +at /,
    ],
    ["the text of a Buffer", SECRET, [inspect(Buffer.from("sk-a"))], "<Buffer [REDACTED]>"],
    ["the text of a URL", /k=\w+/, [inspect(new URL("https://x.test/?k=a"))], "[REDACTED]"],
    ["a line of JSON", /\d{16}/, ['{"card":4111111111111111}'], '{"card":"[REDACTED]"}'],
    ["an ArrayBuffer", SECRET, [new Uint8Array(Buffer.from("sk-a")).buffer], "[REDACTED]"],
    ["a Uint8Array", SECRET, [new Uint8Array(Buffer.from("sk-a"))], "[REDACTED]"],
    [
      "a string that is cut within the secret",
      /\d{16}/,
      [[`${"x".repeat(9_990)}4242424242424242`]],
      /x\[REDACTED\]'/,
    ],
    [
      "a Buffer that is cut within the secret",
      /\d{16}/,
      [Buffer.from(`${"x".repeat(40)}4242424242424242`)],
      "[REDACTED]",
    ],
  ])("%s is redacted", (_, redact, args, expected) => {
    route({ redact });
    console.log(...args);
    expect(terminal.stdout.slice(0, -1)).toEqual(
      typeof expected === "string" ? expected : expect.stringMatching(expected),
    );
  });

  test.each([
    ["value", /pw: '.*?'/, "hunter2"],
    ["array", /pw: \[.*?\]/, ["hunter2"]],
  ])("a key's %s is redacted in a table", (_, redact, pw) => {
    route({ redact });
    console.table([{ pw, user: "ann" }]);
    expect(terminal.stdout).toMatch(/│ '?\[REDACTED\]'? │ 'ann' │/);
  });

  test.each([
    [
      "a getter prints as [Getter]",
      {
        get password() {
          return "hunter2";
        },
      },
      "{ password: [Getter] }",
    ],
    ["a method prints as a function", { cb() {} }, "{ cb: [Function: cb] }"],
  ])("with no match, %s", (_, value, expected) => {
    route({ redact: SECRET });
    console.log(value);
    expect(terminal.stdout).toBe(`${expected}\n`);
  });

  test("with no match, an emitter's subclass keeps its name and lists no inherited method", () => {
    const session = new (class Session extends EventEmitter {})();
    route({ redact: SECRET });
    console.log(session);
    expect(terminal.stdout).toBe(`${inspect(session)}\n`);
    expect(terminal.stdout).toMatch(/^Session {/);
  });

  test("a table's columns line up", () => {
    route({ redact: SECRET });
    console.table([{ key: "sk-0123456789abcdefghij" }, { key: "none" }]);
    const lines = terminal.stdout.trim().split("\n");
    expect(lines[3]).toContain("'[REDACTED]'");
    expect(new Set(lines.map(({ length }) => length)).size).toBe(1);
  });

  test("no getter or toJSON is run", () => {
    const run = jest.fn(() => "sk-a");
    route({ redact: SECRET });
    console.log(
      Object.defineProperties(
        { key: "sk-b" },
        { password: { get: run, enumerable: true }, toJSON: { value: run } },
      ),
    );
    expect([terminal.stdout, run.mock.calls]).toEqual([
      "{ key: '[REDACTED]', password: [Getter] }\n",
      [],
    ]);
  });

  test("its own colours and depth are kept, and searched", () => {
    let text = "";
    const stdout = { write: (chunk) => (text += chunk) };
    const inspectOptions = { colors: true, depth: null };
    const target = new Console({ stdout, inspectOptions, ignoreErrors: false });
    const value = { a: { b: { c: { d: "sk-a", n: 4111111111111111 } } } };
    route({ target, redact: [SECRET, /\d{16}/] });
    target.log(value);
    expect(text).toBe(`${inspect(value, inspectOptions).replace(/sk-a|\d{16}/g, "[REDACTED]")}\n`);
  });

  test("a wrapper beneath the route gets no secret, even one that would not print", () => {
    const spy = jest.spyOn(console, "log");
    route({ redact: SECRET });
    console.log({ a: { b: { c: { d: "sk-a" } } } });
    expect([spy.mock.calls, terminal.stdout]).toEqual([
      [[{ a: { b: { c: { d: "[REDACTED]" } } } }]],
      "{ a: { b: { c: [Object] } } }\n",
    ]);
  });

  test("past 100,000 matches, the rest of a text is one", () => {
    route({ redact: SECRET });
    console.log("sk-a ".repeat(100_010));
    expect(terminal.stdout === `${"[REDACTED] ".repeat(100_000)}[REDACTED]\n`).toBe(true);
  });
});
