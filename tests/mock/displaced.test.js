const { matchers, mockConsole } = require("../../src/entries");
const { refusal } = require("../support/messages");
const { useTerminal } = require("../support/terminal");

expect.extend(matchers);
useTerminal();
const cannotTell = (where, name = "console.error", level = "error") =>
  `${where}: cannot tell, because ${name} was replaced by a function whose calls cannot be read. Use mockConsole("${level}") in its place, or make the mock after it.`;

test("a mock beneath a function that keeps its calls answers nothing, also once restored", () => {
  const mock = mockConsole("error", []);
  console.error = function deafening() {};
  expect(refusal(() => mock.assertExpected())).toBe(cannotTell("assertExpected"));
  expect(refusal(() => expect(mock).toHaveLoggedNothing())).toBe(cannotTell("toHaveLoggedNothing"));
  mock.restore();
  expect(refusal(() => mock.expected())).toBe(cannotTell("expected"));
});

test("nor does one whose method was set to null", () => {
  const mock = mockConsole("error", []);
  console.error = null;
  expect(refusal(() => mock.expected())).toBe(cannotTell("expected"));
});

test("nor does one whose mute lies beneath a later mock", () => {
  const mock = mockConsole("error", []);
  console.error = function between() {};
  mockConsole("error");
  expect(refusal(() => mock.expected())).toBe(cannotTell("expected"));
});

test.each([
  ["stdout", "process.stdout.write", () => [process.stdout, "write"]],
  ["stderr", "process.stderr.write", () => [process.stderr, "write"]],
  ["processWarning", "process.emitWarning", () => [process, "emitWarning"]],
])("a replaced %s is named as %s", (level, name, place) => {
  const mock = mockConsole(level, []);
  Reflect.set(...place(), function replaced() {});
  mock.restore();
  expect(refusal(() => mock.expected())).toBe(cannotTell("expected", name, level));
});

test("a wrapper that has forwarded is trusted, and so is the same code on another level", () => {
  const mock = mockConsole(["warn", "error"]);
  for (const level of ["warn", "error"]) {
    const inner = console[level];
    console[level] = (text) => inner(`wrapped ${text}`);
  }
  console.error("a");
  expect(mock.expected()).toBe(true);
});

test("wrappers that are written alike count as the same code under coverage too", () => {
  const mock = mockConsole(["warn", "error"]);
  const { warn, error } = console;
  const cov_1ab = () => ({ s: [] });
  const cov_2cd = cov_1ab;
  console.warn = ((inner) => (text) => (cov_1ab().s[9]++, inner(text)))(warn);
  console.error = ((inner) => (text) => (cov_2cd().s[10]++, inner(text)))(error);
  console.error("a");
  expect(mock.expected()).toBe(true);
});

test("a spy on top is trusted only while all of its calls have come through", () => {
  const mock = mockConsole("error");
  const inner = console.error;
  console.error = jest.fn((text) => text === "a" && inner(text));
  expect(refusal(() => mock.expected())).toBe(cannotTell("expected"));
  console.error("a");
  expect(mock.expected()).toBe(true);
  console.error("b");
  expect(refusal(() => mock.expected())).toBe(cannotTell("expected"));
});

test.each(["text", "calls", "unhandledCalls", "counts"])(
  "%s is refused where it would be empty because the mock was displaced",
  (member) => {
    const { error } = console;
    const mock = mockConsole("error");
    console.error = error;
    console.error("lost");
    expect(refusal(() => mock[member])).toBe(cannotTell(member));
  },
);

test("waitFor says that the mock was displaced", async () => {
  const mock = mockConsole("error");
  console.error = function displacing() {};
  await expect(mock.waitFor("x", { timeout: 0 })).rejects.toThrow(
    `Another function has taken the mock's place on "error".`,
  );
});
