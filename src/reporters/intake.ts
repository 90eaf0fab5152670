import { Call, occur } from "../core/call";
import type { Level } from "../core/levels";
import { getOrCreate } from "../core/maps";
import { Origin } from "../core/origin";
import type { Carrier, Collection, Counted } from "../runners/jest-channel";

/** Identical calls from one file, however they reached the reporter. */
export interface Batch extends Omit<Counted, "level" | "message" | "groups" | "stack"> {
  readonly call: Call;
}

interface Intake {
  /** What the setup entry sent, if it is there. */
  readonly collection: Collection | undefined;
  /** One batch for each of the collection's counted calls. */
  readonly collected: readonly Batch[];
  /** The entries that Jest's console made itself. */
  readonly plain: readonly { entry: Carrier; batch: Batch | undefined }[];
}

function batchOf(counted: Counted, origin: Origin): Batch {
  const { level, message, groups, test, heading, count, withheld } = counted;
  const call = new Call(level, [], { ...occur(origin), groups }, message);
  return { call, test, heading, count, withheld };
}

/** `diverted` says whether the setup entry was asked to keep its calls out of Jest's entries. */
export function takeIn(entries: readonly Carrier[], diverted: boolean): Intake {
  const origins = new Map<string, Origin>();
  const originOf = (stack: string): Origin => getOrCreate(origins, stack, () => new Origin(stack));
  const collection = entries.find((entry) => entry.mockConsoleKit)?.mockConsoleKit;

  const plainBatch = ({ type, message, origin = "" }: Carrier): Batch => {
    const level = (type === "time" ? "timeEnd" : type) as Level;
    const counted = { level, message, groups: [], stack: origin };
    return batchOf({ ...counted, test: undefined, count: 1, withheld: 0 }, originOf(origin));
  };
  return {
    collection,
    collected:
      collection?.counted.map((counted) => batchOf(counted, originOf(counted.stack))) ?? [],
    plain: entries
      .filter((entry) => !(diverted && entry.mockConsoleKit))
      .map((entry) => ({ entry, batch: collection && !diverted ? undefined : plainBatch(entry) })),
  };
}
