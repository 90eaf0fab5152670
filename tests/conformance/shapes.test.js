const { watched } = require("../support/runners");
const { conform } = require("./conform");

const FILE = "baseline.json";
const options = `{ baseline: "${FILE}" }`;

const DEEP = "code too deep to print";

// By title: the arguments of a call, as source in which `one` has the first value and then the second.
const DIFFERENT = {
  status: [`"Request failed with status code " + one`, "404", "500"],
  number: [
    `new Error("Minified React error #" + one + "; visit https://react.dev/errors/" + one)`,
    "418",
    "310",
  ],
  code: [`"Payment failed", { code: one }`, `"NOT_FOUND"`, `"CARD_LEAKED"`],
  json: [`"[api]", JSON.stringify({ error: one })`, `"timeout"`, `"forbidden"`],
  list: [`"GraphQL errors:", [{ message: one }]`, `"Not authorised"`, `"Cannot query field x"`],
  cause: [
    `new Error("Load failed", { cause: one })`,
    `new Error("not found")`,
    `new TypeError("x is undefined")`,
  ],
  "error's code": [
    `Object.assign(new Error("connect failed"), { code: one })`,
    `"ENOENT"`,
    `"EACCES"`,
  ],
  "inner error": [
    `"Save failed", { error: one }`,
    `new Error("not found")`,
    `new TypeError("not found")`,
  ],
  [DEEP]: [
    `"Query failed:", { errors: [{ message: "no", extensions: { code: one } }] }`,
    `"NOT_FOUND"`,
    `"FORBIDDEN"`,
  ],
  "JSON as a message": [
    `new Error(JSON.stringify([{ path: [one], message: "Required" }], null, 2))`,
    `"email"`,
    `"age"`,
  ],
};
const SAME = {
  id: [`"No such user user_" + one`, "1700000000000", "1700000004321"],
  uuid: [`"Request req_" + one + "-e29b-41d4-a716-446655440000"`, `"550e8400"`, `"ab2f6c1e"`],
  day: [`"Cannot write backup_" + one + ".sql"`, `"2024-01-02"`, `"2025-11-12"`],
  zone: [
    `"Expired Tue Jan 02 2024 09:05:00 " + one`,
    `"GMT+0100 (Mitteleuropäische Normalzeit)"`,
    `"GMT+0000 (Coordinated Universal Time)"`,
  ],
  payload: [`"Retry failed", { attempt: one, at: 1700000000000 + one }`, "1", "2"],
  tree: [
    `"<div> cannot be in <p>.\\n\\n> <p className=" + one + ">\\n>   <div>\\n"`,
    `"card"`,
    `"note"`,
  ],
  decimals: [`"Bad vector " + Array.from({ length: 40 }, (_, i) => 1 / (i + one))`, "3.1", "4.7"],
  base64: [
    `"Bad blob " + btoa(Array.from({ length: 5250 }, (_, i) => String.fromCharCode((i * i * one + i) % 251)).join(""))`,
    "7",
    "11",
  ],
  paths: [
    `"Bad files " + Array.from({ length: 15 }, (_, i) => "/tmp/run-" + one + i + "/out.json")`,
    `"a"`,
    `"b"`,
  ],
};

const logging = (side) => ({
  "a.test.js": Object.entries({ ...DIFFERENT, ...SAME })
    .map(
      ([title, [args, ...values]]) =>
        `test("${title}", () => { const one = ${values[side]}; console.error(${args}); });`,
    )
    .join("\n"),
});

const failed = (run) =>
  run.tests.filter(({ status }) => status === "failed").map(({ title }) => title);

conform("shapes", [
  {
    // A browser cannot write the baseline.
    needs: ["node"],
    run: { options, env: { MOCK_CONSOLE_BASELINE: "update" } },
    files: logging(0),
    checks: {
      async "a baseline fails on another problem, and passes on other values"(run, runner) {
        const next = await watched(
          runner,
          { ...logging(1), [FILE]: run.project.read(FILE) },
          { options },
        );
        expect(failed(next)).toEqual(Object.keys(DIFFERENT));
        for (const title of Object.keys(DIFFERENT))
          expect(next.test(title).message).toContain("new since the baseline");
        expect(next.test(DEEP).message).toMatch(/too deep to print, it is: .*FORBIDDEN/);
      },
    },
  },
  {
    files: logging(0),
    checks: {
      async "the advised rules fail on another problem, and pass on other values"(run, runner) {
        const rules = run.tests.map(
          ({ title }) =>
            /add a rule to the watch:\s+(\{ match: .*)/.exec(run.test(title).message)[1],
        );
        const next = await watched(runner, logging(1), {
          options: `{ rules: [${rules.join("\n")}] }`,
        });
        // A pattern has only the printed text.
        expect(failed(next)).toEqual(Object.keys(DIFFERENT).filter((title) => title !== DEEP));
      },
    },
  },
]);
