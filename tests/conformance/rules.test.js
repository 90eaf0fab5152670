const { conform, fails, okPass } = require("./conform");

const FIRST = `{
  failOn: ["error", "info"],
  rules: [
    { match: "password reset" },
    { match: /password/, fail: true },
    { match: "api[_-]?key", fail: true },
    { match: "deprecated" },
    { match: "by folder", files: FOLDER + "/" },
    { match: "by name", files: "/deprecated.test" },
  ],
}`;
const SECOND = `{ rules: [{ match: "password" }, { match: "known" }] }`;

const again = (runner, options) =>
  runner.name === "Playwright"
    ? `test.use({ watchConsole: ${options} });`
    : runner.watchSetup(options);

conform("rules", [
  {
    portable: true,
    run: {
      options: FIRST,
      before: `globalThis.FOLDER = globalThis.process?.cwd?.().split(/[\\\\/]/).at(-1) ?? "projects";`,
    },
    files: (runner) => ({
      "deprecated.test.js": `
        test("an Error", async () => { await log("error", new TypeError("no card").stack); });
        test("a key", async () => { await log("log", "the apikey"); });
        test("the checkout", async () => { await log("error", "by folder"); });
        test("ok: the file", async () => { await log("error", "by name"); });
        test("ok: an exception", async () => { await log("error", "password reset"); });`,
      "second.test.js": `${again(runner, SECOND)}
        test("a password", async () => { await log("log", "password 123"); });
        test("the first's level", async () => { await log("info", "news"); });
        test("a default level", async () => { await log("warn", "careful"); });
        test("the first's excuse", async () => { await log("error", "deprecated"); });
        test("ok: the second's excuse", async () => { await log("error", "known"); });`,
      "third.test.js": `${again(runner, "{ failOn: [] }")}
        test("still a password", async () => { await log("log", "password 456"); });
        test("ok: no level fails", async () => { await log("info", "news"); await log("error", "x"); });`,
    }),
    checks: {
      "do not excuse an Error for a word in its frames": fails("an Error", "no card"),
      "forbid by a string's reading as a RegExp": fails("a key", "the apikey"),
      "do not take the checkout's folder for one of the project's": fails(
        "the checkout",
        "by folder",
      ),
      "still forbid after a second call"(run) {
        fails("a password", "password 123")(run);
        fails("still a password", "password 456")(run);
      },
      "leave a second call with the first's levels and the default ones"(run) {
        fails("the first's level", "news")(run);
        fails("a default level", "careful")(run);
      },
      "of the first call excuse nothing after a second": fails("the first's excuse", "deprecated"),
      "excuse what they name": okPass(4),
    },
  },
]);
