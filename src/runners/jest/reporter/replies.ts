import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Request } from "../../collection";
import { type Reply, replyPath, sendRequest } from "../channel";
import type { TestFile } from "./jest-types";

/** The reporter's end of the channel, for one run. */
export class Replies {
  private readonly folder = mkdtempSync(join(tmpdir(), "mock-console-kit-"));

  constructor(request: Request, mirror: boolean) {
    sendRequest({ ...request, mirror, folder: this.folder });
    process.once("exit", this.close);
  }

  /** Undefined where the file has no setup entry, or crashed. */
  take({ path, context }: TestFile): Reply | undefined {
    const found = [context.config.id, undefined]
      .map((id) => replyPath(this.folder, path, id))
      .find((candidate) => existsSync(candidate));
    if (!found) return undefined;
    const reply = JSON.parse(readFileSync(found, "utf8")) as Reply;
    rmSync(found);
    return reply;
  }

  readonly close = (): void => {
    sendRequest(undefined);
    process.off("exit", this.close);
    rmSync(this.folder, { recursive: true, force: true });
  };
}
