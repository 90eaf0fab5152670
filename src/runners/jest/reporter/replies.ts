import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { WHERE } from "../../../report/options";
import type { Request } from "../../../report/collection";
import { type Reply, replyPath, sendRequest } from "../channel";
import type { TestFile } from "./jest-types";

function makeFolder(): string {
  try {
    return mkdtempSync(join(tmpdir(), "mock-console-kit-"));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const problem = code === "ENOENT" ? "does not exist" : `cannot be written (${code})`;
    throw new Error(
      `${WHERE}: the temporary folder ${tmpdir()} ${problem}, and test files report through it. Create it, or set TMPDIR (on Windows, TEMP) to another.`,
      { cause: error },
    );
  }
}

/** The reporter's end of the channel, for one run. */
export class Replies {
  /** How many replies did not say which project they came from. */
  anonymous = 0;
  private readonly folder = makeFolder();

  constructor(request: Request, mirror: boolean) {
    sendRequest({ ...request, mirror, folder: this.folder });
    process.once("exit", this.close);
  }

  /** Undefined where the file has no setup entry, and `"lost"` where that began but never replied. */
  take({ path, context: { config } }: TestFile): Reply | "lost" | undefined {
    const paths = [config.id, undefined].map((id) => replyPath(this.folder, path, id));
    const found = paths.find((candidate) => existsSync(candidate));
    if (!found) return undefined;
    if (found !== paths[0]) this.anonymous++;
    const text = readFileSync(found, "utf8");
    rmSync(found);
    return text ? (JSON.parse(text) as Reply) : "lost";
  }

  readonly close = (): void => {
    sendRequest(undefined);
    process.off("exit", this.close);
    rmSync(this.folder, { recursive: true, force: true });
  };
}
