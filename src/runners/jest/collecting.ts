import type { Call } from "../../core/call/call";
import { printingLevelsOf } from "../../core/call/levels";
import { isLive, printLive } from "../../core/call/live";
import type { Beneath } from "../../core/intercept/beneath";
import { intercept } from "../../core/intercept/intercept";
import { isSilenced } from "../../core/intercept/jest-console";
import { isBuiltIn } from "../../core/intercept/patch";
import { platform } from "../../platform/platform";
import type { Line } from "../../report/collection";
import { Collector } from "../../report/collector";
import type { Run } from "../../run/run";
import { type JestRequest, type Reply, replyPath } from "./channel";
import { addToBuffer, type JestConsole } from "./console";

/** Gathers a file's calls from Jest's console, in whatever mode that is, and leaves the reply. */
export class JestCollector extends Collector {
  private readonly mirrored: number[] = [];
  private readonly path: string;
  private readonly live = isLive();
  /** The methods that lead to a console whose lines cannot be deferred. */
  private readonly borrowed: readonly string[];

  constructor(
    private readonly target: JestConsole,
    override readonly request: JestRequest,
    run: Run,
    projectId: string | undefined,
  ) {
    super(request);
    this.path = replyPath(request.folder, run.path, projectId);
    // An empty reply tells the reporter that Jest's own buffer no longer has the whole story.
    platform.files!.writeFileSync(this.path, "");
    const levels = printingLevelsOf(target);
    // A setup file may have put a copy, such as `{ ...console }`, in the place of Jest's console.
    const copy = !target.getBuffer;
    this.borrowed = levels.filter((level) => copy && isBuiltIn(Reflect.get(target, level)));
    const interception = intercept("mock-console-kit/reporter", target, {
      levels,
      longLived: true,
      handle: (call, beneath) => this.handle(call, beneath),
    });
    run.root.afterVerdict(() => interception.remove());
  }

  override addLine(line: Line): void {
    if (isSilenced(this.target)) return;
    super.addLine(line);
    if (this.request.mirror) this.mirrored.push(addToBuffer(this.target, line));
  }

  reply(): void {
    const reply: Reply = { collection: this.collection, mirrored: this.mirrored };
    platform.files!.writeFileSync(this.path, JSON.stringify(reply));
  }

  private handle(call: Call, beneath: Beneath): unknown {
    if (call.silent) return beneath.pass(call);
    if (this.live) printLive(call);
    // Jest would take a stack for each call of the flood, only for it to be dropped.
    if (this.losesLines) return undefined;
    const { divert } = this.request;
    const borrowed = this.borrowed.includes(call.level);
    const result = borrowed && divert ? undefined : beneath.pass(call);
    const { lines } = beneath.context;
    // With no line, someone else's wrapper beneath this one has silenced the call.
    if (!lines.length && !borrowed && !this.live && !isSilenced(this.target)) return result;

    const index = this.count(call);
    if (!divert) return result;
    const made = borrowed && !this.live ? [{ type: call.level, text: call.text }] : [];
    for (const { type, text } of [...lines.splice(0), ...made]) {
      const message = "  ".repeat(this.target._groupDepth ?? 0) + text;
      this.addLine({ type, message, origin: call.occurrence.origin.text, call: index });
    }
    return result;
  }
}
