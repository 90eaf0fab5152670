const { Call, occur } = require("../../src/core/call/call");
const { Origin } = require("../../src/core/call/origin");
const { shaperOf } = require("../../src/shapes/shaper");
const { noteUnprinted, wholeTextOf } = require("../../src/shapes/unprinted");

function shape(...args) {
  const call = new Call("error", ["Load failed", ...args], occur(new Origin("")));
  noteUnprinted(call);
  return shaperOf("/app")(wholeTextOf(call));
}
const deep = (value) => ({ a: { b: { c: value } } });
const coded = Object.assign(new Error("denied"), { code: "EACCES" });
const causedBy = (cause) => new Error("no", { cause });
const circle = { code: "LOOP" };
circle.self = circle;

// As jsdom's, it has nothing of its own to print.
class DOMException {
  get [Symbol.toStringTag]() {
    return "DOMException";
  }
}
Object.assign(DOMException.prototype, { name: "AbortError", message: "Aborted" });

class Result {
  constructor(fields) {
    Object.assign(this, fields);
  }
}
const bare = (fields) => Object.assign(Object.create(null), fields);
const socket = Object.assign(new (require("node:events"))(), { status: "open" });
const secret = { message: "hunter2", [require("node:util").inspect.custom]: () => "***" };

test.each([
  [deep(new Result({ code: "A" })), "Load failed {code: 'A'}"],
  [new Result({ b: new Result({ c: { d: { code: "A" } } }) }), "Load failed Result {code: 'A'}"],
  [deep(bare({ code: "A" })), "Load failed {code: 'A'}"],
  [deep(new Map([["code", "A"]])), "Load failed {code: 'A'}"],
  [deep(new Set([{ code: "A" }])), "Load failed {code: 'A'}"],
  [new Map([["code", "A"]]), "Load failed {code: 'A'}"],
  [deep(new Result({ code: "A", [Symbol.toStringTag]: "Reply" })), "Load failed {code: 'A'}"],
  [{ a: { b: { errors: ["A"] } } }, 'Load failed {"errors":["A"]}'],
  [deep({ path: ["user", "age"] }), 'Load failed {"path":["user","age"]}'],
  [{ errors: { email: "taken" } }, "Load failed {errors: { email: 'taken' }}"],
  [deep({ errors: { email: "taken" } }), 'Load failed {"errors":{"email":"taken"}}'],
  [deep({ errors: { email: ["taken"] } }), 'Load failed {"errors":{"email":["taken"]}}'],
  [deep({ errors: [{ title: "Gone" }] }), 'Load failed {"errors":[{"title":"Gone"}]}'],
  [deep({ errors: new Set(["A"]) }), 'Load failed {"errors":{"A":"A"}}'],
  [deep({ errors: [{ id: "x", code: "A" }] }), "Load failed {code: 'A'}"],
  [deep({ errors: [coded] }), "Load failed {error: 'Error: denied', code: 'EACCES'}"],
  [deep({ error: { _owner: new Result({ a: "b" }), socket } }), 'Load failed {"error":{}}'],
  [
    { body: { errors: { email: ["taken"] } } },
    'Load failed {errors: { email: [Array] }} {"errors":{"email":["taken"]}}',
  ],
  [
    { errors: { email: ["taken"] }, ...deep({}), d: deep({ e: 1 }) },
    "Load failed {errors: { email: [ 'taken' ] }}",
  ],
  [{ errors: [{ email: "taken" }] }, "Load failed {errors: [ { email: 'taken' } ]}"],
  [{ error: { id: "x", code: "A" } }, "Load failed {code: 'A'}"],
  [deep(causedBy(404)), "Load failed {error: 'Error: no', cause: 404}"],
  [deep({ _owner: new Result({ status: "idle" }) }), "Load failed"],
  [deep({ _embedded: { code: "A" } }), "Load failed {code: 'A'}"],
  [deep({ socket, secret, bytes: Buffer.alloc(9) }), "Load failed"],
  [deep({ code: "A", id: "x", at: 17 }), "Load failed {code: 'A'}"],
  [deep({ id: "x", list: ["y"] }), "Load failed"],
  [deep([{ status: 404 }, { status: 404 }]), "Load failed {status: 404}"],
  [deep({ page: { addEventListener() {}, status: "open" }, none: null }), "Load failed"],
  [deep(new Set([{ code: "A" }, { code: "B" }])), "Load failed {code: 'A', code: 'B'}"],
  [
    deep(new AggregateError([coded], "all")),
    "Load failed {error: 'AggregateError: all', error: 'Error: denied', code: 'EACCES'}",
  ],
  [
    { body: { errors: { a: "b", email: ["taken"] } } },
    `Load failed {errors: { a: 'b', email: [Array] }} {"errors":{"a":"b","email":["taken"]}}`,
  ],
  [deep(circle), "Load failed {code: 'LOOP'}"],
  [
    causedBy(causedBy(causedBy(coded))),
    "Load failed Error: no {Error: no} {error: 'Error: denied', code: 'EACCES'}",
  ],
  [new DOMException(), "Load failed DOMException {error: 'AbortError: Aborted'}"],
])("what is too deep to print gives its facts, and nothing else: %#", (value, expected) => {
  expect(shape(value)).toBe(expected);
});

test("%s prints one level, and the rest is read", () => {
  const call = new Call("error", ["Load failed %s", { res: { code: "A" } }], occur(new Origin("")));
  noteUnprinted(call);
  expect(shaperOf("/app")(wholeTextOf(call))).toBe("Load failed {code: 'A'}");
});

describe("what is read has limits:", () => {
  const nested = (levels, value) => (levels ? { a: nested(levels - 1, value) } : value);
  const objects = (count) => Array.from({ length: count }, () => ({ id: "x" }));

  test("nine levels", () => {
    expect([8, 9].map((levels) => shape(nested(levels, { code: "A" })))).toEqual([
      "Load failed {code: 'A'}",
      "Load failed",
    ]);
  });

  test("500 objects", () => {
    expect([495, 496].map((count) => shape(deep([...objects(count), { code: "A" }])))).toEqual([
      "Load failed {code: 'A'}",
      "Load failed",
    ]);
  });

  test("a circle under a fact's key ends, however wide", () => {
    const errors = {};
    for (const key of "abcdefghijklmnopqrstuvwxyz") errors[key] = errors;
    expect(shape(deep({ errors }))).toMatch(/^Load failed \{"errors":\{"a":\{"a":/);
  });
});

test("an Error's getter that throws leaves the printed text", () => {
  const error = Object.defineProperty(new Error("no"), "message", { get: () => JSON.parse("") });
  expect(shape({ code: "A", ...deep({ error }) })).toBe("Load failed {code: 'A'}");
});

test("a value is read as it was when it was logged", () => {
  const inner = { code: "A" };
  const call = new Call("error", ["Load failed", deep(inner)], occur(new Origin("")));
  noteUnprinted(call);
  inner.code = "B";
  noteUnprinted(call);
  expect(shaperOf("/app")(wholeTextOf(call))).toBe("Load failed {code: 'A'}");
});

test("no getter or trap runs", () => {
  const read = jest.fn();
  const getter = Object.defineProperty({}, "code", { get: read, enumerable: true });
  expect(shape(deep({ getter, proxy: new Proxy({}, { ownKeys: read }) }))).toBe("Load failed");
  expect(read).not.toHaveBeenCalled();
});

test("a secret that is too deep to print stays out of the shape", () => {
  const restore = require("../../src/route/route").routeConsole({ redact: [/sk-\w+/] });
  const shaped = shape(deep({ message: "bad key sk-live" }));
  restore();
  expect(shaped).toBe("Load failed {message: 'bad key [REDACTED]'}");
});
