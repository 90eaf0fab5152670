const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { pack, ROOT } = require("./pack");

/** A folder outside the checkout, with the packed package beside the checkout's own dependencies. */
function createLocalRig() {
  const rig = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "console-kit-")));
  process.on("exit", () => fs.rmSync(rig, { recursive: true, force: true }));
  const home = join(rig, "node_modules/mock-console-kit");
  fs.mkdirSync(home, { recursive: true });
  execFileSync("tar", ["-xzf", pack(rig), "-C", home, "--strip-components=1"]);
  for (const name of fs.readdirSync(join(ROOT, "node_modules"))) {
    if (name.startsWith(".")) continue;
    fs.symlinkSync(join(ROOT, "node_modules", name), join(rig, "node_modules", name), "junction");
  }
  return rig;
}

module.exports = { createLocalRig };
