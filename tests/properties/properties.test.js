const fc = require("fast-check");
const { isPatched } = require("../../src/core/intercept/patch");
const { mockConsole } = require("../../src/entries");
const { createMemoryConsole, routeConsole } = require("../../src/entries/route");
const { createTerminal, useTerminal } = require("../support/terminal");

useTerminal();
fc.configureGlobal({ seed: 20261220, numRuns: 300 });

function freshConsole() {
  const terminal = createTerminal();
  globalThis.console = terminal.console;
  return terminal;
}

const descriptors = () => Object.entries(Object.getOwnPropertyDescriptors(console));
const level = fc.constantFrom("log", "info", "group");

function foreign(name) {
  const inner = console[name];
  console[name] = (...args) => inner(...args);
  return () => (console[name] = inner);
}

describe("any order of mocking, routing, foreign patching and restoring", () => {
  const steps = (...kinds) =>
    fc.array(fc.tuple(fc.constantFrom(...kinds), level, fc.nat()), { maxLength: 25 });

  /** Calls along the way must print once each, whatever is in place. */
  function play(script, wrap) {
    const terminal = freshConsole();
    const before = descriptors();
    const ours = [];
    const theirs = [];
    for (const [kind, name, pick] of script) {
      if (kind === "mock") ours.push(mockConsole(name, []));
      if (kind === "route") ours.push(routeConsole());
      if (kind === "wrap") theirs.push(wrap(name));
      if (kind === "unwrap") theirs.pop()?.();
      if (kind === "restore") ours.splice(pick % ours.length, 1)[0]?.();
      const printed = terminal.stdout;
      console.log("x");
      expect(terminal.stdout).toBe(`${printed}x\n`);
    }
    return { before, ours, theirs };
  }

  test("leaves the console as found, where the foreign patches are never undone", () => {
    fc.assert(
      fc.property(steps("mock", "route", "wrap", "restore"), (script) => {
        const onTopOfOurs = (name) => (isPatched(console, name) ? foreign(name) : undefined);
        const { before, ours } = play(script, onTopOfOurs);
        for (const restore of ours) restore();
        expect(descriptors()).toEqual(before);
      }),
    );
  });

  test("leaves the console as found, where they are undone in turn, as spies are", () => {
    fc.assert(
      fc.property(steps("mock", "route", "wrap", "unwrap", "restore"), (script) => {
        const { before, ours, theirs } = play(script, foreign);
        for (const undo of [...ours, ...theirs.reverse()]) undo();
        // A patch of ours that a foreign undo put back takes itself off at its next call.
        for (const name of ["log", "info", "group"]) console[name]();
        expect(descriptors()).toEqual(before);
      }),
    );
  });
});

function accepts(args) {
  try {
    createTerminal().console.assert(...args);
    return true;
  } catch {
    return false;
  }
}

test("message and a memory console agree with Node's own Console for any arguments", () => {
  const format = fc
    .array(fc.constantFrom("%s", "%d", "%i", "%f", "%o", "%O", "%c", "%%", "%x", " a", "\n"))
    .map((parts) => parts.join(""));
  const value = fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withTypedArray: true,
    withBoxedValues: true,
    withNullPrototype: true,
    withSparseArray: true,
    maxDepth: 3,
  });
  const args = fc
    .tuple(fc.oneof(format, value), fc.array(value, { maxLength: 3 }))
    .map(([first, rest]) => [first, ...rest]);
  const method = fc.constantFrom(
    "log",
    "warn",
    "error",
    "info",
    "debug",
    "dirxml",
    "assert",
    "table",
    "dir",
    "group",
  );
  fc.assert(
    fc.property(method, args, (name, given) => {
      const list =
        name === "assert" ? [false, ...given] : /^(table|dir)$/.test(name) ? [given[0]] : given;
      // Node 20 makes a string of an assert's first value, and throws where it has no such form.
      fc.pre(name !== "assert" || accepts(list));
      const node = freshConsole();
      const mock = mockConsole(name, [], { print: true });
      const memory = createMemoryConsole();
      console[name](...list);
      memory[name](...list);
      mock.restore();
      expect(`${mock.calls[0].message}\n`).toBe(node.stdout + node.stderr);
      expect([memory.stdout, memory.stderr]).toEqual([node.stdout, node.stderr]);
    }),
  );
});

test("the counts agree with a naive model", () => {
  const word = fc.string({ unit: fc.constantFrom("a", "b", "c"), minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(
      fc.array(word, { maxLength: 3 }),
      fc.array(word, { maxLength: 5 }),
      fc.boolean(),
      (patterns, logged, ignoreRepeats) => {
        const mock = mockConsole("log", patterns, { ignoreRepeats });
        for (const message of logged) console.log(message);
        mock.restore();

        const messages = ignoreRepeats ? [...new Set(logged)] : logged;
        const hits = messages.map(
          (message) => patterns.filter((one) => message.includes(one)).length,
        );
        const matches = hits.reduce((sum, count) => sum + count, 0);
        const handled = hits.filter(Boolean).length;
        const unhandled = messages.length - handled;
        const everyPattern = patterns.every((one) =>
          messages.some((message) => message.includes(one)),
        );
        expect(mock.counts).toEqual({ matches, handled, unhandled, errors: messages.length });
        expect(mock.expected()).toBe(
          everyPattern && matches === patterns.length && handled === patterns.length && !unhandled,
        );
      },
    ),
  );
});
