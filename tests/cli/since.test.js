const fs = require("node:fs");
const { FILE, repositoryWith } = require("./folder");

const SOURCE = "test('the cart pays', () => pay(cart));\n";
const warns = (warn) => ({ warn });
const old = (warn) => ({ "format 2": { warn } });

/** The exit code, and each change as "file message before→after". */
function growth(folder, { revision = "HEAD", file = [], cwd } = {}) {
  const args = ["status", ...file, `--since=${revision}`, "--fail-on-growth", "--format=json"];
  const { code, stdout, stderr } = folder.run(args, { cwd });
  if (code === 2) return { code, stderr };
  const { added, removed } = JSON.parse(stdout).since;
  const line = ({ file, message, before, after }) => `${file} ${message} ${before}→${after}`;
  return { code, changes: [...added, ...removed].map(line) };
}
const UNCHANGED = { code: 0, changes: [] };

test("it lists what was added and removed, and fails only when asked to", () => {
  const folder = repositoryWith({ [FILE]: { a: warns({ Up: 1, Gone: 9 }), b: warns({ Up: 2 }) } });
  folder.write({ [FILE]: { a: warns({ Up: 2 }), b: warns({ Up: 5 }), c: { error: { New: 1 } } } });
  const stdout = `Baseline console-baseline.json: 8 calls (7 warn, 1 error) of 2 kinds in 3 files

Added since HEAD: 5 calls
  WARN  +4 Up
           2 files: b (2 → 5), a (1 → 2)
  ERROR +1 New
           1 file: c (0 → 1)

Removed since HEAD: 9 calls
  WARN -9 Gone
          1 file: a (9 → 0)
`;
  expect(folder.run(["status", "--since", "HEAD"])).toEqual({ code: 0, stdout, stderr: "" });
  expect(folder.run(["status", "--since", "HEAD", "--fail-on-growth"])).toEqual({
    code: 1,
    stdout,
    stderr: "mock-console-kit: The baseline has grown, and --fail-on-growth is set.\n",
  });
  expect(folder.run(["status", "--since=HEAD", "--format=markdown"]).stdout).toMatch(
    /#### Added since `HEAD`: 5 calls\n[^]*\| \+4 \| warn \| `Up` \|[^]*\| -9 \| warn \| `Gone` \|/,
  );
});

test("a message that is cut short still shows its status", () => {
  const folder = repositoryWith({ [FILE]: {} });
  folder.write({ [FILE]: { a: warns({ [`${"Long ".repeat(40)}{status: 500}`]: 1 }) } });
  expect(folder.run(["status", "--since=HEAD"]).stdout).toMatch(/Long.*…\n +… \{status: 500\}\n/);
});

test.each([
  ["a lower count", warns({ x: 3 }), warns({ x: 2 }), 0, ["a x 3→2"]],
  ["a message for another", warns({ x: 3 }), warns({ y: 1 }), 1, ["a y 0→1", "a x 3→0"]],
  ["a level for another", warns({ x: 1 }), { error: { x: 1 } }, 1, ["a x 0→1", "a x 1→0"]],
  ["an old line that split", old({ x: 3 }), warns({ y: 1, z: 2 }), 0, []],
  ["a conversion that fell", old({ x: 3 }), warns({ y: 2 }), 0, ["a null 3→2"]],
  ["a conversion that grew", old({ x: 3 }), warns({ y: 4 }), 1, ["a null 3→4"]],
  [
    "a new line for a part of an old one",
    old({ x: 3 }),
    { ...old({ x: 1 }), ...warns({ y: 1 }) },
    1,
    ["a y 0→1", "a x 3→1"],
  ],
  ["an old line for another", old({ x: 3 }), old({ y: 1 }), 1, ["a y 0→1", "a x 3→0"]],
  ["an old line for a new one", warns({ x: 3 }), old({ y: 1 }), 1, ["a y 0→1", "a x 3→0"]],
  ["a conversion at another level", old({ x: 1 }), { error: { y: 1 } }, 1, ["a y 0→1", "a x 1→0"]],
  [
    "a new line beside an old one",
    old({ x: 1 }),
    { ...old({ x: 1 }), ...warns({ y: 1 }) },
    1,
    ["a y 0→1"],
  ],
  [
    "a conversion that grew beside a fix",
    { ...old({ x: 1 }), ...warns({ fixed: 5 }) },
    warns({ y: 2 }),
    1,
    ["a null 1→2", "a fixed 5→0"],
  ],
])("%s", (_, before, after, code, changes) => {
  const folder = repositoryWith({ [FILE]: { a: before } }).write({ [FILE]: { a: after } });
  expect(growth(folder)).toEqual({ code, changes });
});

test("a baseline that the revision lacks counts as empty", () => {
  const folder = repositoryWith({ "a.js": "" }).write({ [FILE]: { a: warns({ x: 1 }) } });
  expect(growth(folder)).toEqual({ code: 1, changes: ["a x 0→1"] });
});

test("a baseline that was deleted, or is corrupt in the revision, does not pass", () => {
  const folder = repositoryWith({ [FILE]: "{" }).write({ [FILE]: {} });
  expect(growth(folder).stderr).toContain(`The baseline HEAD:${FILE} is corrupt`);
  fs.rmSync(folder.path(FILE));
  expect(growth(folder).stderr).toContain("There is no baseline at");
});

test("a revision is never an option, a range or a shell's command", () => {
  const folder = repositoryWith({ [FILE]: {} });
  for (const revision of ["nope", "--output=made", "-h", "HEAD..HEAD", "^HEAD", "HEAD >made"]) {
    const stderr = expect.stringContaining(`Git knows no revision "${revision}"`);
    expect(growth(folder, { revision })).toEqual({ code: 2, stderr });
  }
  expect(fs.readdirSync(folder.path("."))).toEqual([".git", FILE]);
});

describe("renames", () => {
  const entries = (name) => ({
    [`${name} [web]`]: warns({ x: 2 }),
    [`${name} [node]`]: warns({ x: 1 }),
  });

  test("are followed when staged or committed, with projects, from any folder", () => {
    const [from, to] = ["src/[id] é.test.js", 'src/new "name".test.js'];
    const folder = repositoryWith({ [`app/${from}`]: SOURCE, [`app/${FILE}`]: entries(from) });
    folder.git("config", "diff.renames", "false");
    folder.git("config", "diff.relative", "true");
    folder.git("mv", `app/${from}`, `app/${to}`);
    expect(growth(folder, { cwd: "app" })).toEqual(UNCHANGED);
    folder.write({ [`app/${FILE}`]: entries(to) });
    expect(growth(folder, { cwd: "app/src" })).toEqual(UNCHANGED);
    folder.commit();
    expect(growth(folder, { revision: "HEAD^", file: [`app/${FILE}`] })).toEqual(UNCHANGED);
    expect(folder.run(["status", "--since=HEAD^"], { cwd: "app" }).stdout).toContain(
      "Followed 2 renamed files.",
    );
  });

  test.each([
    ["a higher count", { "b.js": warns({ x: 3 }) }, "b.js x 2→3"],
    ["both names", { "a.js": warns({ x: 2 }), "b.js": warns({ x: 2 }) }, "b.js x 0→2"],
    ["another project", { "b.js": warns({ x: 2 }), "b.js [p]": warns({ x: 2 }) }, "b.js [p] x 0→2"],
    ["a second spelling", { "b.js": warns({ x: 2 }), "./b.js": warns({ x: 2 }) }, "./b.js x 0→2"],
  ])("do not hide %s", (_, after, change) => {
    const folder = repositoryWith({ "a.js": SOURCE, [FILE]: { "a.js": warns({ x: 2 }) } });
    folder.git("mv", "a.js", "b.js");
    expect(growth(folder.write({ [FILE]: after }))).toEqual({ code: 1, changes: [change] });
  });

  test("of the baseline into a folder of its own are followed, with a test file's", () => {
    const folder = repositoryWith({ "a.js": SOURCE, [FILE]: entries("a.js"), "ci/keep": "" });
    folder.git("mv", "a.js", "b.js");
    folder.git("mv", FILE, "ci/noise.json");
    folder.write({ "ci/noise.json": entries("b.js") });
    expect(growth(folder, { file: ["ci/noise.json"] })).toEqual(UNCHANGED);
  });

  test("of the whole package are followed, with a test file's", () => {
    const folder = repositoryWith({ "one/a.js": SOURCE, [`one/${FILE}`]: entries("a.js") });
    folder.git("mv", "one", "two");
    expect(growth(folder, { cwd: "two" })).toEqual(UNCHANGED);
    folder.git("mv", "two/a.js", "two/b.js");
    folder.write({ [`two/${FILE}`]: entries("b.js") });
    expect(growth(folder, { cwd: "two" })).toEqual(UNCHANGED);
  });
});

test("a baseline behind a symbolic link is compared with its target", () => {
  const folder = repositoryWith({ "ci/noise.json": { a: warns({ x: 1 }) } });
  fs.symlinkSync("ci/noise.json", folder.path(FILE));
  expect(growth(folder.commit())).toEqual(UNCHANGED);
});

test("two long messages with the same facts show where they differ", () => {
  const long = (word) => `${"Long ".repeat(40)}${word} {status: 500}`;
  const folder = repositoryWith({ [FILE]: {} });
  folder.write({ [FILE]: { a: warns({ [long("cart")]: 1, [long("order is lost")]: 1 }) } });
  expect(folder.run(["status", "--since=HEAD"]).stdout.match(/^ +… .*/gm)).toEqual([
    expect.stringMatching(/… cart \{status: 500\}$/),
    expect.stringMatching(/… order is lost \{status: 500\}$/),
  ]);
});
