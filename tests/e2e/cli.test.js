const { execFileSync, spawn, spawnSync } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const { GIT_ENVIRONMENT } = require("../cli/git-environment");
const { snippets } = require("../support/manual");
const { installed, JEST, NODE, Project, when } = require("../support/project");

const FILE = "console-baseline.json";
const manifest = JSON.parse(fs.readFileSync(installed("mock-console-kit/package.json")));
const BIN = installed("mock-console-kit", manifest.bin["mock-console-kit"]);

const baselineOf = (warn) => JSON.stringify({ version: 3, files: { "a.test.js": { warn } } });

// Where npm has installed the package, it has made this link. The rig of `npm test` only unpacks it.
beforeAll(() => {
  if (process.env.TARBALL) return;
  fs.mkdirSync(installed(".bin"), { recursive: true });
  fs.symlinkSync(BIN, installed(".bin/mock-console-kit"));
});

function shell(project, script, env) {
  const { status, stdout, stderr } = spawnSync("sh", ["-ec", script], {
    cwd: project.dir,
    env: { ...process.env, ...GIT_ENVIRONMENT, npm_config_offline: "true", ...env },
    encoding: "utf8",
  });
  return { code: status, stdout, stderr };
}

test("npx runs it, with --version and --help", () => {
  const npx = "npx --no -- mock-console-kit";
  const { code, stdout } = shell(new Project({}), `${npx} --version; ${npx} --help`);
  expect(stdout.split("\n", 2)).toEqual([manifest.version, "Usage:"]);
  expect(code).toBe(0);
});

test("wrong usage exits 2, with one sentence on stderr", () => {
  expect(shell(new Project({}), `"${BIN}" nope`)).toEqual({
    code: 2,
    stdout: "",
    stderr: 'mock-console-kit: The command is status or merge, not "nope" (see --help).\n',
  });
});

test("it works on a Node that lacks getBuiltinModule", async () => {
  const project = new Project({
    [FILE]: baselineOf({ x: 1 }),
    "older.cjs": "delete process.getBuiltinModule;",
  });
  const { output } = await project.node(["--require=./older.cjs", BIN, "status"]);
  expect(output).toContain("WARN 1 x");
});

test("colour and bars are for a terminal, and NO_COLOR takes the colour away", () => {
  const project = new Project({
    [FILE]: baselineOf({ x: 1 }),
    "terminal.cjs": "process.stdout.isTTY = true;",
  });
  const row = (args, env) =>
    execFileSync(NODE, [...args, BIN, "status"], { cwd: project.dir, env, encoding: "utf8" })
      .split("\n")
      .at(2);
  const onTerminal = ["--require=./terminal.cjs"];
  expect({
    pipe: row([], {}),
    terminal: row(onTerminal, {}),
    noColour: row(onTerminal, { NO_COLOR: "1" }),
  }).toEqual({
    pipe: "  WARN 1 x",
    terminal: "  \x1b[33mWARN\x1b[39m 1 \x1b[33m████████ \x1b[39mx",
    noColour: "  WARN 1 ████████ x",
  });
});

test("a long output arrives whole, and a reader that leaves early is no crash", async () => {
  const many = Object.fromEntries(Array.from({ length: 3000 }, (_, n) => [`x${n}`, 1]));
  const project = new Project({ [FILE]: baselineOf(many) });
  const args = [BIN, "status", "--format=json"];
  expect(JSON.parse((await project.node(args)).output).kinds).toHaveLength(3000);

  const child = spawn(NODE, args, { cwd: project.dir });
  let stderr = "";
  child.stderr.on("data", (text) => (stderr += text));
  child.stdout.destroy();
  const [code] = await once(child, "close");
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
});

describe("in a git repository", () => {
  /** `main` and `topic` have each changed the baseline, and `topic` is checked out. */
  function branches(base) {
    const project = new Project({
      ...(base && { [FILE]: baselineOf(base) }),
      ours: baselineOf({ x: 4, ours: 1 }),
      theirs: baselineOf({ x: 7, theirs: 2 }),
    });
    const setUp = snippets("docs/command.md", "Merge branches")[0].code;
    const { code, stderr } = shell(
      project,
      `git init -q -b main
      ${setUp}
      git add .; git commit -qm base; git branch topic
      cp theirs ${FILE}; git add .; git commit -qm theirs
      git checkout -q topic; cp ours ${FILE}; git add .; git commit -qm ours`,
    );
    expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
    return project;
  }

  test.each([
    ["merge --no-edit", { x: 5 }, 6],
    ["rebase", { x: 5 }, 6],
    ["merge --no-edit", undefined, 11],
  ])("the manual's driver resolves git %s on the base %j", (command, base, x) => {
    const project = branches(base);
    const run = shell(project, `git ${command} main >&2; git status --porcelain`);
    expect(run).toMatchObject({ code: 0, stdout: "" });
    expect(JSON.parse(project.read(FILE)).files).toEqual({
      "a.test.js": { warn: { x, ours: 1, theirs: 2 } },
    });
  });

  test("a side that cannot be read leaves a conflict, and ours as it was", () => {
    const project = branches({ x: 5 });
    const { stdout, stderr } = shell(
      project,
      `git checkout -q main; echo { > ${FILE}; git commit -qam broken
      git checkout -q topic; git merge main`,
    );
    expect(stdout).toContain("CONFLICT");
    expect(stderr).toContain("is corrupt");
    expect(project.read(FILE)).toBe(project.read("ours"));
  });

  test("the manual's job fails on growth, and writes its summary", () => {
    const project = branches({ x: 5 });
    const job = snippets("docs/command.md", "Refuse growth in CI").at(-1).code;
    const [step] = /npx .*/.exec(job);
    const { code } = shell(project, step, { GITHUB_STEP_SUMMARY: "summary.md" });
    expect(project.read("summary.md")).toContain("| +1 | warn | `ours` |");
    expect(code).toBe(1);
  });
});

when(JEST >= 28, test)(
  "Jest's shards, updated in separate copies, merge to one whole run",
  async () => {
    const names = ["a", "b", "c", "d"];
    const stale = { warn: { "in every file": 3, fixed: 1 } };
    const files = {
      "setup.js": `require("mock-console-kit/jest").watchConsole({ baseline: "${FILE}" });`,
      [FILE]: JSON.stringify({
        version: 2,
        files: Object.fromEntries(names.slice(1).map((name) => [`${name}.test.js`, stale])),
      }),
      ...Object.fromEntries(
        names.map((name, index) => [
          `${name}.test.js`,
          `test("logs", () => {
          for (let n = 0; n <= ${index}; n++) console.warn("in every file");
          console.error("only in ${name}");
        });
        test.skip("waits", () => {});`,
        ]),
      ),
    };
    const updated = async (...args) => {
      const project = new Project(files);
      const env = { MOCK_CONSOLE_BASELINE: "update" };
      const run = await project.jest({ setup: ["./setup.js"], args: ["-i", ...args], env });
      expect(run.code).toBe(0);
      return project;
    };
    const [whole, ...shards] = await Promise.all(
      [[], ["--shard=1/2"], ["--shard=2/2"]].map((args) => updated(...args)),
    );
    expect(shards.map((shard) => shard.read(FILE))).not.toContain(whole.read(FILE));

    const project = new Project(files);
    const paths = shards.map((shard) => shard.path(FILE));
    await project.node([BIN, "merge", FILE, ...paths, "--output", FILE]);
    expect(project.read(FILE)).toBe(whole.read(FILE));
  },
);
