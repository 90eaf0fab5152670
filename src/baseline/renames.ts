import { platform } from "../platform/platform";
import type { Count } from "./measurement";
import { isPresent, projectIn } from "./place";
import { VARIABLE } from "./settings";
import type { Snapshot } from "./snapshot";

/** The entries whose test files no longer exist. */
export function goneFiles(snapshot: Snapshot): string[] {
  const names = platform.files ? [...snapshot.entries().keys()] : [];
  return names.filter((name) => !isPresent(snapshot.root, name));
}

/** For a file without an entry: the gone one that has most of its shapes, if any has half of them. */
export function formerName(
  name: string,
  noise: readonly Pick<Count, "level" | "shape">[],
  snapshot: Snapshot,
  gone: readonly string[],
): string | undefined {
  const [best] = gone
    .filter((other) => projectIn(other) === projectIn(name))
    .map((other) => {
      const { counts } = snapshot.entries().get(other)!;
      return {
        other,
        shared: noise.filter(({ level, shape }) => counts.get(level)?.has(shape)).length,
      };
    })
    .sort((a, b) => b.shared - a.shared);
  return best && best.shared * 2 >= noise.length ? best.other : undefined;
}

export function renameAdvice(name: string, former: string): string[] {
  return [
    `${name} looks like ${former}, renamed.`,
    `Rename its key in the baseline, or run that file with ${VARIABLE}=update.`,
  ];
}
