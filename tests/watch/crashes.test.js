const { EventEmitter } = require("node:events");
const { Call, occur } = require("../../src/core/call/call");
const { Origin } = require("../../src/core/call/origin");
const { platform } = require("../../src/platform/platform");
const { hostProcess } = require("../../src/platform/host");
const { Run } = require("../../src/run/run");
const { Accounts } = require("../../src/watch/accounts");
const { onCrash } = require("../../src/watch/crashes");
const { RecentLines } = require("../../src/watch/recent-lines");
const { useTerminal } = require("../support/terminal");

useTerminal();

const callOf = (text) => new Call("log", [text], occur(new Origin("")));

function accountsWith(traced) {
  const printed = [];
  const print = (title, calls) => printed.push([title, ...calls.map(({ message }) => message)]);
  const run = new Run("a");
  const tests = Object.fromEntries(
    ["first", "second", "running"].map((name) => [name, run.open({}, { name, parent: run.root })]),
  );
  run.trace = () => tests[traced];
  const accounts = new Accounts({ run, output: { print } }, () => ({}));
  for (const test of Object.values(tests))
    accounts.of(test).add(callOf(test.name), { print: "on-failure" });
  tests.first.end(false);
  tests.second.end(false);
  return { accounts, printed, tests };
}

const earlier = (name) => [
  `Console output of "${name}", which came before an uncaught error`,
  name,
];
const RUNNING = ['Console output of "running"', "running"];

test.each([
  ["running", [RUNNING]],
  ["first", [earlier("first")]],
  [undefined, [earlier("first"), earlier("second"), RUNNING]],
])("an uncaught error that is traced to %s prints the suspects' lines once", (traced, expected) => {
  const { accounts, printed, tests } = accountsWith(traced);
  accounts.uncaught();
  accounts.uncaught();
  tests.running.end(false);
  expect(printed).toEqual(expected);
});

test("an exit writes the lines of what is still running", () => {
  const write = jest.spyOn(platform, "writeNow").mockImplementation(() => {});
  accountsWith().accounts.exit();
  const { calls } = write.mock;
  write.mockRestore();
  expect(calls).toEqual([
    [expect.stringMatching(/"running", before the process exited\s+console\.log\s+running/)],
  ]);
});

test.each([
  [1, 600, 1],
  [1, 500, 2],
  [600_000, 1, 1],
  [500_000, 1, 2],
  [1_000_001, 1, 0],
])("of two tests with lines of %i characters, %i each, %i are kept", (length, count, kept) => {
  const recent = new RecentLines();
  for (const scope of ["a", "b"]) recent.keep(scope, Array(count).fill(callOf("x".repeat(length))));
  expect(recent.take().map(({ scope }) => scope)).toEqual(["a", "b"].slice(2 - kept));
});

test("a test's latest lines are kept, in order, past one that is too long", () => {
  const recent = new RecentLines();
  const texts = Array.from({ length: 1001 }, (_, index) => `${index}`);
  recent.keep("a", [...texts, "x".repeat(1_000_000), "last"].map(callOf));
  const [{ calls }] = recent.take("a");
  expect(calls.map(({ message }) => message)).toEqual([...texts.slice(3), "last"]);
  expect(calls.flatMap(({ args }) => args)).toEqual([]);
});

/** Runs `action` on the real process, with none of its own listeners. */
function onBareProcess(action) {
  const host = hostProcess();
  const events = ["uncaughtException", "unhandledRejection", "exit"];
  const saved = events.map((event) => host.rawListeners(event));
  const order = [];
  const note = (name) => () => order.push(name);
  const run = new Run("a");
  try {
    for (const event of events) host.removeAllListeners(event);
    action({
      host,
      events,
      order,
      note,
      file: run.root,
      emit: (event) => EventEmitter.prototype.emit.call(host, event),
      listen: (layout = "sandboxed") =>
        onCrash(
          { run, layout },
          { uncaught: note("uncaught"), exit: () => void order.push("exit") },
        ),
    });
  } finally {
    events.forEach((event, index) =>
      saved[index].reduce((one, next) => one.on(event, next), host.removeAllListeners(event)),
    );
  }
}

test("the runner's own listeners are preceded, none is added, and all is put back", () =>
  onBareProcess(({ host, events, order, note, file, emit, listen }) => {
    const listener = note("runner");
    host.on("uncaughtException", listener);
    listen();
    expect(events.map((event) => host.listenerCount(event))).toEqual([1, 0, 1]);
    events.forEach(emit);
    file.end(false);
    expect([order, events.map((event) => host.rawListeners(event))]).toEqual([
      ["uncaught", "runner", "exit"],
      [[listener], [], []],
    ]);
  }));

test("a rejection that the test listens for itself is no crash", () =>
  onBareProcess(({ host, order, note, emit, listen }) => {
    host.on("unhandledRejection", note("runner"));
    listen();
    emit("unhandledRejection");
    host.on("unhandledRejection", note("test"));
    emit("unhandledRejection");
    expect(order).toEqual(["uncaught", "runner", "runner", "test"]);
  }));

test("a listener that the runner has removed stays removed", () =>
  onBareProcess(({ host, note, file, listen }) => {
    const listener = note("runner");
    host.on("uncaughtException", listener);
    listen();
    host.off("uncaughtException", listener);
    file.end(false);
    expect(host.listenerCount("uncaughtException")).toBe(0);
  }));

test("outside a sandbox it still listens once the file has ended", () =>
  onBareProcess(({ order, file, emit, listen }) => {
    listen("isolated");
    file.end(false);
    emit("exit");
    expect(order).toEqual(["exit"]);
  }));
