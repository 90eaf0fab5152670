import { patchOf } from "../../core/intercept/patch";
import { isSpy, type Spy } from "../../core/intercept/spy";
import { allEnded, anyActive, type Guarded, type Owners } from "./replacement";
import type { SpyReader } from "./spy-reader";

interface Changes {
  readonly original: unknown;
  list: { readonly owners: Owners; readonly implementation: unknown }[];
}

/** An implementation that a scope gives to an outer scope's spy is a mute, and counts only in that scope. */
export class SpyImplementations {
  private readonly changes = new Map<SpyReader, Changes>();

  /** Vitest's spies pass their calls on once they are reset. Jest's swallow them. */
  constructor(private readonly resetSilences: boolean) {}

  notice(reader: SpyReader, ownerOf: Guarded["ownerOf"]): void {
    const { spy, implementation: before } = reader;
    const implementation = isSpy(spy) ? spy.getMockImplementation() : before;
    if (implementation === before) return;
    const silenced = implementation === undefined && this.resetSilences && !patchOf(spy);
    // A reset is no mute: the user never asked for one.
    if (silenced && reader.wasCleared) return void (spy as Spy).mockImplementation(before);

    reader.implementation = implementation;
    if (implementation === undefined && !silenced) return void this.changes.delete(reader);
    const changes = this.changes.get(reader) ?? { original: before, list: [] };
    changes.list.push({ owners: [ownerOf(implementation)], implementation });
    this.changes.set(reader, changes);
  }

  /** Gives each spy the latest implementation whose scope is running. */
  enforce(): void {
    for (const [reader, changes] of this.changes) {
      const latest = changes.list.findLast(({ owners }) => anyActive(owners));
      const wanted = latest ? latest.implementation : changes.original;
      if (wanted !== reader.implementation)
        (reader.spy as Spy).mockImplementation((reader.implementation = wanted));
      changes.list = changes.list.filter(({ owners }) => !allEnded(owners));
      if (!changes.list.length) this.changes.delete(reader);
    }
  }
}
