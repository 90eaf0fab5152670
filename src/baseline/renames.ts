import { getOrCreate, groupBy } from "../support/maps";
import type { Allowances } from "./allowances";
import { type Kind, shownName } from "./lines";
import { isPresent, projectIn } from "./place";
import { VARIABLE } from "./settings";
import { platform } from "../platform/platform";

/** How many entries of each sort are looked at. */
const MAX_TRIED = 20;

const lastPartOf = (name: string): string => name.slice(name.lastIndexOf("/") + 1);

const namesakes = new WeakMap<Allowances, Map<string, string[]>>();

/**
 * For a file without an entry: one that has gone and has half of its kinds. It is looked for among
 * those with the same name in another folder, and then among those that have its rarest known kind.
 */
export function formerName(
  name: string,
  kinds: readonly Kind[],
  allowances: Allowances,
): string | undefined {
  const { baseline, place } = allowances;
  // A browser cannot tell which files have gone.
  if (baseline.has(name) || !platform.files) return undefined;
  const byLastPart = getOrCreate(namesakes, allowances, () => groupBy(baseline.keys(), lastPartOf));
  const [rarest = []] = kinds
    .map((kind) => allowances.holders(kind))
    .filter(({ length }) => length)
    .sort((a, b) => a.length - b.length);
  return [byLastPart.get(lastPartOf(name)) ?? [], rarest]
    .flatMap((names) => names.slice(0, MAX_TRIED))
    .find(
      (other) =>
        projectIn(other) === projectIn(name) &&
        kinds.filter((kind) => allowances.allowed(other, kind)).length * 2 >= kinds.length &&
        !isPresent(place.root, other),
    );
}

export function renameAdvice(name: string, former: string): string[] {
  return [
    `${shownName(name)} looks like ${shownName(former)}, renamed.`,
    `Rename its key in the baseline, or run that file with ${VARIABLE}=update.`,
  ];
}
