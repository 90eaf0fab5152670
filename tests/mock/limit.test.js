const { matchers, mockConsole } = require("../../src/entries");
const { messageOf } = require("../support/messages");
const { useTerminal } = require("../support/terminal");
const { useByteCounts } = require("./streams");

expect.extend(matchers);
useTerminal();
useByteCounts();

const CANNOT_TELL =
  "cannot tell, because 3 calls came after the first 10,000 records. " +
  "Give mockConsole() a pattern for the flood, and check its counts, which have no limit.";

function flood() {
  for (let i = 0; i < 10_002; i++) console.log("flood");
  console.log("last");
}

describe("past the record limit", () => {
  let mock;
  beforeEach(() => {
    mock = mockConsole(["log", "warn"], ["flood"]);
    flood();
  });

  test("counts stay exact, and reports say what was left out", () => {
    expect(mock.counts).toEqual({ matches: 10_002, handled: 10_002, unhandled: 1, errors: 10_003 });
    expect([mock.calls.length, mock.unhandledCalls.length]).toEqual([10_000, 0]);
    expect(mock.text).toMatch(/flood\n… 3 more calls left out: past the record limit$/);
    expect(messageOf(() => mock.assertExpected())).toMatchSnapshot();
    expect(messageOf(() => expect(mock).toHaveLoggedNothing())).toContain("Logged 10,003 calls:");
    mock.clear();
    expect(mock).toHaveLoggedNothing();
  });

  test("a query that the kept calls answer is answered", () => {
    expect(mock).toHaveLoggedMatching("flood");
    expect(mock).not.toHaveLoggedMatching("flood", { times: 5 });
    expect(mock).not.toHaveWarnedMatching("last");
    expect(mock).not.toHaveLoggedMatching({ level: "warn" });
    expect(mock).toHaveLoggedInOrder(["flood", "flood"]);
    expect(mock).not.toHaveLoggedExactly(["flood"]);
    expect(console.warn).toHaveLoggedNothing();
  });

  test("a query that they cannot answer throws", async () => {
    for (const receiver of [mock, console, console.log]) {
      expect(() => expect(receiver).not.toHaveLoggedMatching("last")).toThrow(
        `toHaveLoggedMatching: ${CANNOT_TELL}`,
      );
    }
    console.warn("late");
    expect(() => expect(mock).not.toHaveWarnedMatching("late")).toThrow(
      "because 1 call came after",
    );
    mock.clear();
    flood();
    expect(() => expect(mock).toHaveLoggedMatching("flood", { times: 10_000 })).toThrow(
      CANNOT_TELL,
    );
    expect(() => expect(mock).not.toHaveLoggedInOrder(["flood", "last"])).toThrow(CANNOT_TELL);
    expect(() => expect(mock).toHaveLoggedExactly(Array(10_000).fill("flood"))).toThrow(
      CANNOT_TELL,
    );
    await expect(mock.waitFor("last")).rejects.toThrow(
      "among the 10000 that the mock keeps. Call clear()",
    );
  });

  test("a cleared spy starts afresh", () => {
    console.log.mockClear();
    console.log("fresh");
    expect(console.log).toHaveLoggedExactly(["fresh"]);
  });
});

test("a 50 MB message gives a report of a screenful", () => {
  const mock = mockConsole("log");
  console.log("a long line\n".repeat(4_400_000));
  const message = messageOf(() => expect(mock).toHaveLoggedMatching("a wrong line"));
  expect(message.split("\n").length).toBeLessThan(25);
  expect(message).toContain("more characters)");
});
