// What git knows of a revision. Paths start at the root of the repository, and have forward slashes.

import { spawnSync } from "node:child_process";
import { show } from "../support/misuse";
import { firstLine } from "../support/text";

export class Revision {
  readonly #folder: string;
  readonly #commit: string;

  /** `folder` is any folder of the repository. */
  constructor(folder: string, name: string) {
    this.#folder = folder;
    // Git would take a name that starts with a dash for an option.
    const commit = name.startsWith("-") ? "" : this.#idOf(`${name}^{commit}`);
    if (!/^[\da-f]+$/.test(commit)) {
      throw new Error(`Git knows no revision ${show(name)}: check its name, or fetch it.`);
    }
    this.#commit = commit;
  }

  /** The path of the folder that it was given. */
  get prefix(): string {
    return String(this.#git("rev-parse", "--show-prefix")).replace(/\n$/, "");
  }

  /** Undefined where the revision has no such file. */
  read(path: string): Uint8Array | undefined {
    const id = this.#idOf(`${this.#commit}:${path}`);
    return id ? this.#git("cat-file", "blob", id) : undefined;
  }

  /** The path that each renamed file had then, by the path that it has in the working tree. */
  formerPaths(): Map<string, string> {
    // Unlike `git diff`, this prints the same whatever the user has configured.
    const options = ["-M", "-l0", "-z", "--name-status", "--diff-filter=R"];
    const fields = String(this.#git("diff-index", ...options, this.#commit, "--")).split("\0");
    const paths = new Map<string, string>();
    for (let at = 0; at + 2 < fields.length; at += 3) paths.set(fields[at + 2]!, fields[at + 1]!);
    return paths;
  }

  /** Empty for a name that git does not know. */
  #idOf(name: string): string {
    return String(this.#git("rev-parse", "--verify", "--quiet", name)).trim();
  }

  #git(...args: string[]): Buffer {
    const run = spawnSync("git", args, { cwd: this.#folder, maxBuffer: Infinity });
    if (run.error) throw new Error(`--since needs git, which did not start: ${run.error.message}.`);
    if (run.status === 0 || (run.status === 1 && args.includes("--quiet"))) return run.stdout;
    throw new Error(`Git failed in ${this.#folder}: ${firstLine(String(run.stderr))}`);
  }
}
