const { Call, occur, redactions } = require("../../src/core/call/call");
const { bypass } = require("../../src/core/intercept/forwarding");
const { intercept, isInConsoleCall, submit } = require("../../src/core/intercept/intercept");
const { isError, isPlain } = require("../../src/support/kinds");
const { Origin } = require("../../src/core/call/origin");
const { compilePattern } = require("../../src/core/pattern/pattern");
const { mockConsole } = require("../../src/entries");
const { inFile } = require("../support/messages");
const { useTerminal } = require("../support/terminal");

const terminal = useTerminal();
const passing = (target, levels) =>
  intercept("test", target, { levels, handle: (call, beneath) => beneath.pass(call) });

test("a bypass goes through every layer unseen", () => {
  const mock = mockConsole("log");
  bypass(console, () => console.log("x"));
  expect([terminal.stdout, mock.calls]).toEqual(["x\n", []]);
});

test("a method keeps its receiver, and gets the target where it has none", () => {
  const target = {
    log() {
      return this;
    },
    table() {
      return this.log();
    },
  };
  const child = Object.create(target);
  passing(target, ["log", "table"]);
  const { log } = target;
  for (const [result, receiver] of [
    [child.log(), child],
    [child.table(), child],
    [log(), target],
  ]) {
    expect(result).toBe(receiver);
  }
  expect(Object.keys(target)).toEqual(["log", "table"]);
  expect("group" in target).toBe(false);
});

test("a call can be passed to a level that the layer does not cover", () => {
  const mock = mockConsole("warn");
  const layer = intercept("test", console, {
    levels: ["log"],
    handle: (call, beneath) => beneath.pass(call.with(call.args, "warn")),
  });
  console.log("x");
  layer.remove();
  expect(mock.text).toBe("warn: x");
});

test.each([
  [["log"], ["group", "groupCollapsed", "groupEnd", "log"]],
  [["clear"], ["clear"]],
  [
    ["clear", "count"],
    ["clear", "count", "countReset", "group", "groupCollapsed", "groupEnd"],
  ],
  [["timeLog"], ["group", "groupCollapsed", "groupEnd", "time", "timeEnd", "timeLog"]],
])("a layer on %j follows exactly %j", (levels, followed) => {
  const layer = passing(console, levels);
  layer.remove();
  expect([...layer.patches.keys()].sort()).toEqual(followed);
});

test("removing a layer twice does not reset the console's state for the others", () => {
  mockConsole("group");
  console.group("open");
  const layer = passing(console, ["log"]);
  layer.remove();
  layer.remove();
  const mock = mockConsole("log");
  console.log("x");
  expect(mock.calls[0].groups).toEqual(["open"]);
});

describe("what is written counts as a console call's own", () => {
  const ways = {
    made: (target, level, key) => target[key]("x"),
    submitted: (target, level, key, print) =>
      submit(target, new Call(level, ["x"], occur(new Origin(""))), print),
  };

  test.each([
    ["log", "made", "log", true],
    ["log", "submitted", "log", true],
    ["stdout", "made", "write", false],
    ["stdout", "submitted", "write", false],
  ])("while a %s call that was %s prints, and never after it throws", (level, way, key, own) => {
    const print = () => {
      throw new Error(`own: ${isInConsoleCall()}`);
    };
    const target = { [key]: print };
    passing(target, [level]);
    expect(() => ways[way](target, level, key, print)).toThrow(`own: ${own}`);
    expect(isInConsoleCall()).toBe(false);
  });
});

test("a submitted call prints where there is no layer", () => {
  const print = jest.fn();
  submit({}, new Call("log", ["x", 1], occur(new Origin(""))), print);
  expect(print.mock.calls).toEqual([["x", 1]]);
});

test("a layer finds the foreign method and its receiver past our other layers", () => {
  const log = () => {};
  const target = { log };
  passing(target, ["log"]);
  intercept("test", target, { levels: ["log"], handle: (call, beneath) => beneath.foreign });
  const child = Object.create(target);
  expect(child.log().method).toBe(log);
  expect(child.log().receiver).toBe(child);
  expect(target.log.call(undefined).receiver).toBe(target);
});

test("a layer's function has the name of the method that it covers, or else of its level", () => {
  const target = { log: function print() {} };
  passing(target, ["log", "profile"]);
  expect([target.log.name, target.profile.name]).toEqual(["print", "profile"]);
});

test("a call's origin is the caller of a filter on top, and not the filter", () => {
  const mock = mockConsole("warn");
  const filterOn = inFile("/app/filter.js", "(inner) => function filter(text) { inner(text); }");
  console.warn = filterOn(console.warn);
  console.warn("x");
  expect(mock.calls[0].origin).toMatch(/^.*intercept\.test\.js/);
});

test("a saved method of a long-lived layer goes to the layers above it, but not from one", () => {
  const printed = [];
  const target = { log: (text) => printed.push(text) };
  const pass = (call, beneath) => beneath.pass(call);
  intercept("test", target, { levels: ["log"], longLived: true, handle: pass });
  const saved = target.log;
  intercept("test", target, { levels: ["log"], handle: (call) => saved(`[${call.text}]`) });
  saved("x");
  expect(printed).toEqual(["[x]"]);
});

test("a stack is captured only while something wants one", () => {
  const capture = jest.spyOn(Error, "captureStackTrace");
  const layer = passing(console, ["log"]);
  console.log("a");
  console.log("b");
  layer.remove();
  const captures = capture.mock.calls.length;
  capture.mockRestore();
  expect(captures).toBe(0);
});

describe("a call", () => {
  const call = (level, ...args) => new Call(level, args, occur(new Origin("")));

  test.each([
    ["assert", "Assertion failed: a", [false, "a"]],
    ["assert", "Assertion failed", [false, ""]],
    ["assert", "no Assertion failed", [false, "no Assertion failed"]],
    ["trace", "Trace: a", ["a"]],
    ["trace", "Trace", [""]],
    ["trace", "no Trace", ["no Trace"]],
    ["log", "Trace: a", ["Trace: a"]],
  ])("on %s prints %j from the arguments %j", (level, text, args) => {
    expect(call(level).withText(text).args).toEqual(args);
  });

  test("has its target's redaction, and on a copy of the global console that console's", () => {
    const [logger, other] = [{}, {}];
    const before = redactions().of;
    redactions().of = new WeakMap([
      [logger, "logger's"],
      [globalThis, "global"],
    ]);
    const found = [logger, other, console, undefined].map(
      (target) => occur(new Origin(""), undefined, undefined, target).redaction,
    );
    redactions().of = before;
    expect(found).toEqual(["logger's", undefined, "global", "global"]);
  });

  test("has the same arguments only if all are the same", () => {
    const lists = [["a", 1], ["a", 2], ["a"], ["a", 1, undefined]];
    expect(lists.map((args) => call("log", "a", 1).hasArgs(args))).toEqual([
      true,
      false,
      false,
      false,
    ]);
  });

  test("that prints nothing has no text, and one that needs state says so", () => {
    expect(call("time", "label").text).toBe("");
    expect(["count", "timeLog", "timeEnd", "log"].map((level) => call(level).stateful)).toEqual([
      true,
      true,
      true,
      false,
    ]);
  });
});

test.each([
  [{ via: "a" }, true],
  [{ from: "a" }, false],
  [{ message: (message, level, origin) => origin }, true],
  [{ message: "a" }, false],
])("%p may read the whole stack: %s", (pattern, reads) => {
  expect(Boolean(compilePattern("test", pattern).readsStack)).toBe(reads);
});

test("kinds are known across realms", () => {
  const [object, error] = require("node:vm").runInNewContext("[{}, new Error()]");
  expect([object, Object.create(null), new (class {})(), []].map(isPlain)).toEqual([
    true,
    true,
    false,
    false,
  ]);
  expect([error, Object.create(Error.prototype), object].map(isError)).toEqual([true, true, false]);
});
