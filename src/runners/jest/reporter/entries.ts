import type { Level } from "../../../core/call/levels";
import { getOrCreate } from "../../../core/support/maps";
import { Origin } from "../../../core/call/origin";
import { type Batch, batchOf } from "../../../report/batch";
import type { Carrier, Collection } from "../channel";

interface FileEntries {
  /** What the setup entry sent, if it is there. */
  readonly collection: Collection | undefined;
  /** One batch for each of the collection's counted calls. */
  readonly collected: readonly Batch[];
  /** The entries that Jest's console made itself. */
  readonly plain: readonly { entry: Carrier; batch: Batch | undefined }[];
}

/** `diverted` says whether the setup entry was asked to keep its calls out of Jest's entries. */
export function readEntries(entries: readonly Carrier[], diverted: boolean): FileEntries {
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
