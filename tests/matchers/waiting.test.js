const { mockConsole } = require("../../src/entries");
const { waitingMatchers } = require("../../src/matchers/waiting");
const { platform } = require("../../src/platform/platform");
const { useTerminal } = require("../support/terminal");

useTerminal();
afterEach(() => jest.restoreAllMocks());

/** Logs as the second pause ends. Resolves with the answer, and the time that was waited. */
async function ask(name, args, context) {
  const mock = mockConsole("log");
  let waited = 0;
  jest.spyOn(platform, "startTimer").mockImplementation((action, milliseconds) => {
    waited += milliseconds;
    if (waited === 50) console.log("late");
    if (waited > 1000) throw new Error("It never gave up.");
    action();
  });
  const self = { isNot: false, timeout: 100, ...context };
  return [(await waitingMatchers()[name].call(self, mock, ...args)).pass, waited];
}

test.each([
  ["toHaveLoggedMatching", ["late"], {}, [true, 50]],
  ["toHaveLoggedMatching", [{ message: "late" }], {}, [true, 50]],
  ["toHaveLoggedMatching", ["never"], {}, [false, 100]],
  ["toHaveLoggedMatching", ["late"], { isNot: true }, [false, 0]],
  ["toHaveLoggedMatching", ["late", { timeout: 25 }], {}, [false, 25]],
  ["toHaveLoggedMatching", ["late", { timeout: 0 }], {}, [true, 50]],
  ["toHaveLoggedMatching", ["late", { times: 2, timeout: 75 }], {}, [false, 75]],
  ["toHaveLoggedNothing", [{ timeout: 75 }], { isNot: true }, [false, 50]],
])("%s(%j) under %j gives %j", async (name, args, context, expected) => {
  expect(await ask(name, args, context)).toEqual(expected);
});
