const fs = require("node:fs");
const { filesOf, snippets } = require("./manual");
const { installed } = require("./project");

const PAGE = "docs/adopting.md";
const PACKAGES = { playwright: "@playwright/test" };

/** Runs a line of the guide. `npx` is resolved here, so that it can never download anything. */
function runLine(project, line) {
  const [, name, value, program, rest] = /^(?:(\w+)=(\w+) )?(npx|node) (.*)/.exec(line);
  const args = rest.split(" ");
  if (program === "npx") {
    const home = PACKAGES[args[0]] ?? args[0];
    const { bin } = JSON.parse(fs.readFileSync(installed(home, "package.json")));
    args[0] = installed(home, bin[args[0]] ?? bin);
  }
  return project.node(args, { env: name && { [name]: value } });
}

/** What the guide tells a runner's users to write and to type. */
function stepsFor(runner) {
  const blocks = snippets(PAGE, runner);
  const update = blocks.find(({ language }) => language === "sh").code;
  const usual = update.replace(/^\S+ /, "");
  const [prune] = snippets(PAGE, "Shrinking the baseline")[1].code.split(" ");
  const [live] = snippets(PAGE, "Seeing all logs for one run")[0].code.split(" ");
  return {
    files: filesOf(blocks),
    update,
    prune: `${prune} ${usual}`,
    usual,
    live: `${live} ${usual}`,
  };
}

/** The messages in a project's baseline. */
const recordedIn = (project) =>
  Object.values(JSON.parse(project.read("console-baseline.json")).files)
    .flatMap((levels) => Object.values(levels).flatMap(Object.keys))
    .sort();

/** Expects a run to pass, and to print this text nowhere but in the reporter's summary. */
function expectQuietPass({ code, output }, text) {
  const printed = output.replace(/● Console summary\n\n(( .*)?\n)*/, "");
  expect({ code, printed }).toEqual({ code: 0, printed: expect.not.stringContaining(text) });
}

/** Takes a project through the steps. `log` makes its one test run these statements. */
async function expectStepsToWork(project, steps, log) {
  const [old, fixed, info] = [
    `console.warn("old warning");`,
    `console.error("fixed error");`,
    `console.log("plain" + " log");`,
  ];

  log(old + fixed + info);
  expectQuietPass(await runLine(project, steps.update), "plain log");
  expect(recordedIn(project)).toEqual(["fixed error", "old warning"]);

  log(old + info);
  expectQuietPass(await runLine(project, steps.prune), "plain log");
  expect(recordedIn(project)).toEqual(["old warning"]);

  expect(await runLine(project, steps.live)).toEqual({
    code: 0,
    output: expect.stringMatching(/^(?:(?!Console summary)[^])*plain log/),
  });

  log(old + fixed);
  expect(await runLine(project, steps.usual)).toEqual({
    code: 1,
    output: expect.stringMatching(/1 unexpected console call.*\n +error +fixed error/),
  });
}

module.exports = { expectQuietPass, expectStepsToWork, PAGE, recordedIn, runLine, stepsFor };
