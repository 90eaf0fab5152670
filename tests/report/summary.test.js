const fs = require("node:fs");
const { format } = require("node:util");
const { Call, occur } = require("../../src/core/call/call");
const { templateOf } = require("../../src/report/batch");
const { useReports } = require("../support/reports");

const { at, report } = useReports();
const OPTIONS = { groupRepeats: true, outputFile: "out.json" };
const json = () => JSON.parse(fs.readFileSync(at("out.json")));
const rowsOf = ({ text }) =>
  text.match(/^ {2}[A-Z]+ +\d+ .*/gm).map((row) => row.replace(/ +/g, " ").trim());

test("the largest noise comes first, with one differing word as its variant", () => {
  const errors = [..."abcdefghijklmnopqrs"].map((name) => ({
    level: "error",
    message: `${name} broke_${name}`,
  }));
  const locales = [..."abcdefghijklmnop"].map((name, index) => ({
    message: `Missing locale: x${name}`,
    count: 46 + (index === 5) - (index === 0),
  }));
  const result = report(OPTIONS, { "a.test.js": [...errors, ...locales] });
  expect(rowsOf(result).slice(0, 2)).toEqual(["WARN 736 Missing locale: xf", "ERROR 1 a broke_a"]);
  expect(result.text).toContain("16 variants: xf (47), xb (46), xc (46), …");
  expect(json().groups.at(-1)).toMatchObject({ heading: "Missing locale: *", count: 736 });
});

test("many larger kinds of log do not push the only error off the screen", () => {
  const logs = [..."abcdefghijklmnopqrst"].map((message) => ({ level: "log", message, count: 2 }));
  const result = report(OPTIONS, { "a.test.js": [...logs, { level: "error", message: "broke" }] });
  expect(rowsOf(result).slice(7, 10)).toEqual(["LOG 2 h", "ERROR 1 broke", "LOG 2 i"]);
});

test("messages stay apart that differ in two words, in their level, or in one word of two", () => {
  const calls = ["no such user", "no other file", "load failed", "save failed"];
  report(OPTIONS, { "a.test.js": [...calls, { level: "error", message: "no such file" }] });
  expect(json().groups.map(({ count }) => count)).toEqual([1, 1, 1, 1, 1]);
});

test("rows with one first line show where their messages start to differ", () => {
  const calls = [
    "Bad config:\n  the port is missing",
    "Bad config:\n  the host was empty",
    "Other",
  ];
  const { text } = report(OPTIONS, { "a.test.js": calls });
  expect(text.match(/… .*/g)).toEqual(["… host was empty", "… port is missing"]);
});

test("a long stack is no part of a variant, and the commonest variant is the title", () => {
  const stack = "\n    at Row (/home/someone/app/src/components/Row.js:12:34)".repeat(40);
  const callFor = (name, count) => {
    const args = ["Warning: %s is broken.%s", name, stack];
    return {
      message: format(...args),
      template: templateOf(new Call("warn", args, occur())),
      count,
    };
  };
  report(OPTIONS, { "a.test.js": [callFor("Cart", 1), callFor("List", 2)] });
  expect(json().groups).toMatchObject([
    {
      example: "Warning: List is broken.",
      variants: [
        { text: "List", count: 2 },
        { text: "Cart", count: 1 },
      ],
    },
  ]);
});

test.each([
  [{}, ["STDERR 2 from Nest", "PAGEERROR 1 thrown"]],
  [{ levels: ["pageError"] }, ["PAGEERROR 1 thrown"]],
])("with %j, the summary has these of the watch's levels: %j", (options, rows) => {
  const calls = [
    { level: "stderr", message: "from Nest", count: 2, withheld: 2 },
    { level: "pageError", message: "thrown", withheld: 1 },
    { level: "table", message: "not watched", count: 3 },
  ];
  const file = { findings: { levels: ["error", "stderr", "pageError"] } };
  expect(rowsOf(report({ ...OPTIONS, ...options }, { "a.test.js": calls }, { file }))).toEqual(
    rows,
  );
});

test("a warning that was seen once is in groups, and a log in once", () => {
  report(OPTIONS, { "a.test.js": ["warned", { level: "log", message: "logged" }] });
  expect(json()).toMatchObject({ groups: [{ example: "warned" }], once: [{ example: "logged" }] });
});
