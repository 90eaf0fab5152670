const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const { tmpdir } = require("node:os");
const { dirname, join } = require("node:path");
const { runCommand } = require("../../src/cli/command");
const { GIT_ENVIRONMENT } = require("./git-environment");

const FILE = "console-baseline.json";
const PIPE = { chalk: { bold: String, dim: String, red: String, yellow: String }, width: 120 };

const home = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "command-")));
afterAll(() => fs.rmSync(home, { recursive: true }));

/** A folder to run the command in. A file's content is its text, or the entries of a baseline. */
function folderWith(files) {
  const root = fs.mkdtempSync(join(home, "folder-"));
  const folder = {
    path: (name) => join(root, name),
    read: (name) => fs.readFileSync(join(root, name), "utf8"),
    write(some) {
      for (const [name, content] of Object.entries(some)) {
        fs.mkdirSync(dirname(join(root, name)), { recursive: true });
        const isText = typeof content === "string" || Buffer.isBuffer(content);
        const text = isText ? content : JSON.stringify({ version: 3, files: content }, null, 2);
        fs.writeFileSync(join(root, name), text);
      }
      return folder;
    },
    git: (...args) =>
      execFileSync("git", args, { cwd: root, env: { ...process.env, ...GIT_ENVIRONMENT } }),
    commit() {
      folder.git("add", ".");
      folder.git("commit", "--quiet", "--message=Change");
      return folder;
    },
    run: (args, { cwd = ".", ...output } = {}) =>
      runCommand(args, join(root, cwd), { ...PIPE, ...output }),
  };
  return folder.write(files);
}

function repositoryWith(files) {
  const folder = folderWith(files);
  folder.git("init", "--quiet");
  return folder.commit();
}

module.exports = { FILE, folderWith, repositoryWith };
