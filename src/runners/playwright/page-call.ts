import { isAbsolute } from "node:path";
import { Call, occur } from "../../core/call/call";
import {
  type FrameMapper,
  parseFrames,
  storedText,
  withMappedFrames,
} from "../../core/call/frames";
import { Origin } from "../../core/call/origin";
import type { Test } from "../../core/scope/scope";
import { withoutColours } from "../../support/text";
import { platform } from "../../platform/platform";
import type { PageMessage } from "./messages";
import type { Script } from "./scripts";

/** A page's message, with the scripts that its frames are in. */
export class PageCall {
  /** Whether its text has frames, which cannot be mapped later. */
  readonly showsFrames: boolean;
  private readonly scripts = new Map<string, Script | undefined>();

  constructor(
    private readonly message: PageMessage,
    findScript: (url: string) => Script | undefined,
  ) {
    const note: FrameMapper = (frame) => (
      this.scripts.set(frame.file, findScript(frame.file)),
      frame
    );
    withMappedFrames(message.text, note);
    this.showsFrames = this.scripts.size > 0;
    parseFrames(message.stack, note);
  }

  /** Waits for all that needs the page to be open. */
  async ready(): Promise<this> {
    await Promise.all([...this.scripts.values()].flatMap((script) => script?.mocked ?? []));
    return this;
  }

  async loadMaps(): Promise<void> {
    await Promise.all([...this.scripts.values()].flatMap((script) => script?.loadMap() ?? []));
  }

  /** Its stack is mapped when it is first read, with the maps that have been loaded by then. */
  toCall(test: Test | undefined, root: string): Call {
    const { level, preview, stack, topOnly, mayBeWrapped, ofRequest, page, groups } = this.message;
    const map: FrameMapper = (frame) => this.scripts.get(frame.file)?.map(frame, root) ?? frame;
    const origin = new Origin({
      topOnly,
      mayBeWrapped,
      ofRequest,
      get stack() {
        return parseFrames(stack, map).map(storedText).join("\n");
      },
    });
    const text = withMappedFrames(this.message.text, (frame) => {
      const mapped = map(frame)!;
      return isAbsolute(mapped.file)
        ? { ...mapped, file: platform.relativePath(mapped.file, root) }
        : mapped;
    });
    const args = level === "assert" ? [false, text] : [text];
    const formerText = withoutColours(preview);
    const { unprinted } = this.message;
    const occurrence = { ...occur(origin, test), page, groups, formerText, unprinted };
    return new Call(level, args, occurrence, text);
  }
}
