import type { Call } from "../../core/call/call";
import { frameText, isProjectFile } from "../../core/call/frames";
import { getOrCreate } from "../../core/support/maps";
import { Origin } from "../../core/call/origin";
import { type CallSite, callSites } from "../../core/call/trace";
import type { Method } from "../../core/intercept/patch";

export interface Place {
  readonly id: number;
  /** The stack as Jest would print it. */
  readonly text: string;
  /** The stack without spies and wrappers. */
  readonly callers: string;
}

const inProject = (site: CallSite): boolean => isProjectFile(site.getFileName() || "node:");

function sitesToProject(entry: Method): CallSite[] {
  // Most calls come straight from the project's code, so the caller alone is tried first.
  const caller = callSites(entry, 1);
  if (caller.some(inProject)) return caller;
  const sites = callSites(entry);
  return sites.slice(0, sites.findIndex(inProject) + 1 || undefined);
}

/** Formats each distinct stack once. Telling stacks apart costs a twentieth of formatting one. */
export class CallPlaces {
  private readonly places = new Map<string, Place>();

  /** Where a running call comes from: by its whole stack, or down to the project's first frame. */
  find({ occurrence }: Call, whole: boolean): Place {
    const entry = occurrence.entry!;
    const sites = whole ? callSites(entry) : sitesToProject(entry);
    let key = "";
    for (const site of sites) key += `${site.getFileName()}:${site.getPosition()} `;
    return getOrCreate(this.places, key, () => {
      const origin = new Origin(entry);
      origin.anticipate(sites.length);
      const callers = origin.callers.map(frameText).join("\n");
      return { id: this.places.size, text: origin.text, callers };
    });
  }
}
