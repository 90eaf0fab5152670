// Installs the packed package beside each supported runner, and runs the end-to-end tests there.
// Arguments narrow the run to the rigs whose names contain them. A rig with a Node of its own gets
// conda-forge's build, so micromamba must be on the PATH.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { pack, ROOT } from "../tests/support/pack.js";

const folder = realpathSync(mkdtempSync(join(tmpdir(), "console-kit-matrix-")));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
const tarball = pack(folder);

const MOCK = ["e2e/install", "e2e/mock", "e2e/loading", "conformance/"];
const WATCH = [...MOCK, "e2e/watch", "e2e/vitest"];
const PLAIN = ["conformance/", "e2e/node-test", "e2e/mocha", "e2e/no-runner"];
const VERDICTS = ["conformance/verdict", "conformance/differential"];
const ADAPTER = ["e2e/mocha", ...VERDICTS];
// For a version whose neighbour gets every test, here or in `npm test`.
const BRIEF = [...VERDICTS, "e2e/install", "e2e/mock", "e2e/watch", "conformance/everywhere"];
const JEST = [
  ...WATCH,
  "e2e/jest",
  "e2e/reporter",
  "e2e/filter-reporter",
  "e2e/baseline",
  "e2e/peers",
];
const SLOW_FILES = [
  "e2e/baseline-watch",
  "e2e/manual-adopting",
  "conformance/baseline-anyhow",
  "conformance/flood",
  "conformance/hangs",
];
const SLOW = { env: { SLOW_TESTS: "1" } };
const TYPES = ["@types/jest", "@jest/globals@30"];

const REACT = ["react", "react-dom", "@testing-library/react", "@testing-library/dom"];
const LOGGERS = ["winston", "loglevel", "sinon"];

const jest = (version) => [
  ...REACT,
  ...LOGGERS,
  ...["jest", "jest-environment-jsdom", "jest-jasmine2"].map((name) => `${name}@${version}`),
  ...["jest-junit", "jest-html-reporter", "jest-mock-console@2", "jest-fail-on-console@3.3"],
  `@jest/globals@${version}`,
];

const RIGS = {
  // Its tests take long, which gives the installs a start.
  "Jest 29": [jest("29"), JEST],
  "Jest 24, too old": [["jest@24"], ["e2e/install"]],
  "Jest 26 (jasmine2)": [["jest@26"], MOCK],
  "Jest 27": [["jest@27"], MOCK],
  "Jest 28": [["jest@28"], MOCK],
  "Jest 30.0": [jest("30.0"), [...BRIEF, "e2e/jest", "e2e/reporter"]],
  "Jest 30, newest": [jest("30"), [...BRIEF, "e2e/jest", ...SLOW_FILES], SLOW],
  "Vitest 2, too old": [["vitest@2"], ["e2e/install"]],
  "Vitest 3, beside Jest": [["vitest@3", "jest@30"], ["e2e/install"]],
  "Vitest 3.2": [["vitest@3.2", "jsdom@26", ...REACT, ...LOGGERS], WATCH],
  "Vitest 4.0": [["vitest@4.0"], [...BRIEF, "e2e/vitest"]],
  "Vitest 4, newest": [
    ["vitest@4", "jsdom@26", "happy-dom", ...REACT, ...LOGGERS],
    [...BRIEF, "e2e/vitest.test", ...SLOW_FILES],
    SLOW,
  ],
  "Vitest 5 on Node 24": [
    ["vitest@5", "jsdom", "happy-dom", ...REACT, ...LOGGERS],
    WATCH,
    { node: 24 },
  ],
  // `npm test` has them on Node 20.
  "node:test and Mocha on Node 24": [["mocha@12", "expect@30", ...LOGGERS], PLAIN, { node: 24 }],
  ...Object.fromEntries(
    [22, 26].map((major) => [
      `node:test and Mocha on Node ${major}`,
      [["mocha@12", "expect@30"], [...ADAPTER, "e2e/node-test"], { node: major }],
    ]),
  ),
  "Mocha 8": [["mocha@8", "expect@30"], ADAPTER],
  "Mocha 10, with TypeScript": [["mocha@10", "expect@30", "ts-node@10", "typescript@5"], ADAPTER],
  "Chromium, with Playwright and Vitest 4": [
    ["@playwright/test", "playwright", "vitest@4", "@vitest/browser-playwright@4", "typescript@5"],
    ["browser/playwright-places", "browser/vitest", "conformance/everywhere"],
  ],
  "Playwright 1.45": [
    ["@playwright/test@1.45"],
    ["browser/playwright-places", "browser/playwright-baseline"],
  ],
  "Two copies of a runner, under pnpm": [["pnpm@10"], ["e2e/two-copies"]],
  "Sabotage of the newest runners": [
    ["jest@30", "vitest@4", "mocha@12"],
    ["e2e/sabotage"],
    { env: { SABOTAGE: "all" } },
  ],
  "Sabotage of Jest 29 and Vitest 3.2": [
    ["jest@29", "vitest@3.2"],
    ["e2e/sabotage"],
    { env: { SABOTAGE: "older" } },
  ],
  Next: [["next", "jest@30", "jest-environment-jsdom@30", ...REACT], ["e2e/recipes"]],
  "Angular 21": [
    [
      ...["core", "common", "compiler", "platform-browser", "compiler-cli", "build", "cli"].map(
        (name) => `@angular/${name}@21`,
      ),
      ...["rxjs", "tslib", "typescript@5.9", "vitest@4", "@vitest/coverage-v8@4", "jsdom@26"],
      ...["jest@30", "jest-environment-jsdom@30", "jest-preset-angular@17", "@types/jest"],
    ],
    ["e2e/recipes"],
    { only: "Angular" },
  ],
  "Storybook 11, on Node 24": [
    [
      ...["storybook@11", "@storybook/addon-vitest@11", "@storybook/react-vite@11"],
      ...["vitest@4", "@vitest/browser-playwright@4", "playwright", "react", "react-dom"],
    ],
    ["e2e/recipes"],
    { only: "Storybook", node: 24 },
  ],
  "React Native": [
    [
      "react-native@0.81",
      "@react-native/babel-preset@0.81",
      "@babel/runtime@7",
      "react@19.1",
      "react-test-renderer@19.1",
      "jest@29",
    ],
    ["e2e/recipes"],
  ],
  ...Object.fromEntries(
    [8, 9, 10].map((major) => [
      `pino ${major} and winston 3`,
      [[`pino@${major}`, "winston@3"], ["e2e/loggers"]],
    ]),
  ),
  "TypeScript 5": [
    ["typescript@5", "vitest@4", "@types/node@20", ...TYPES],
    ["tests/types", "e2e/install"],
  ],
  "TypeScript 7": [
    ["typescript@7", "vitest@5", "@types/node@24", ...TYPES],
    ["tests/types", "e2e/install"],
  ],
  "git URL": [[], ["e2e/no-runner", "e2e/cli"], { source: `git+${pathToFileURL(ROOT)}` }],
  "npm alias": [["jest@30", `jest-mock-console@file:${tarball}`], ["e2e/peers"]],
};

async function succeeds(command, args, options) {
  try {
    const [code] = await once(spawn(command, args, { stdio: "inherit", ...options }), "close");
    return code === 0;
  } catch (error) {
    console.error(
      `Could not start ${command} (${error.code}). Install it, and put it on the PATH.`,
    );
    return false;
  }
}

const folderOf = (name) => join(folder, name.replace(/\W+/g, "-"));

function installNode(major, cwd) {
  const from = ["--override-channels", "--channel=conda-forge"];
  const args = ["create", "--yes", "--quiet", `--prefix=${join(cwd, "node")}`, ...from];
  return succeeds("micromamba", [...args, `nodejs=${major}`]);
}

async function install([name, [packages, , { source = tarball, node } = {}]]) {
  const cwd = folderOf(name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), "{}");
  if (node && !(await installNode(node, cwd))) return false;
  const quietly = ["--no-audit", "--no-fund", "--loglevel=error"];
  return succeeds("npm", ["install", ...quietly, source, ...packages], { cwd });
}

/** `only` is a part of the names of the tests to run. */
function test([name, [, tests, { env, only = "" } = {}]]) {
  const project = tests[0].startsWith("browser/") ? "browser" : "e2e";
  const args = [`--selectProjects=${project}`, `--testNamePattern=${only}`, "--", ...tests];
  return succeeds(process.execPath, ["node_modules/jest/bin/jest.js", ...args], {
    cwd: ROOT,
    env: { ...process.env, RIG: folderOf(name), TARBALL: tarball, ...env },
  });
}

const wanted = process.argv.slice(2);
const rigs = Object.entries(RIGS).filter(
  ([name]) => !wanted.length || wanted.some((part) => name.includes(part)),
);
const results = [];
// An install mostly waits for the network, so they go on, one after another, beside the tests.
const installs = [];
for (const rig of rigs) installs.push(Promise.resolve(installs.at(-1)).then(() => install(rig)));
for (const [index, rig] of rigs.entries()) {
  const [name, start] = [rig[0], Date.now()];
  console.log(`\n=== ${name}`);
  const installed = await installs[index];
  const passed = installed && (await test(rig));
  rmSync(folderOf(name), { recursive: true, force: true });
  results.push({ name, passed, seconds: Math.round((Date.now() - start) / 1000) });
}

console.log();
for (const { name, passed, seconds } of results)
  console.log(`${passed ? "PASS" : "FAIL"} ${name} (${seconds} s)`);
process.exitCode = results.length && results.every(({ passed }) => passed) ? 0 : 1;
