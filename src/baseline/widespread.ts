import { groupBy } from "../support/maps";
import { excerpt, plural } from "../support/text";
import { ruleFor } from "../shapes/pattern";
import type { Allowances } from "./allowances";
import type { Comparison } from "./comparison";
import { isOld, keyOf } from "./lines";
import type { Widespread } from "./outcome";

const MANY = 5;
const MAX_SHOWN = 3;

/** `stored` is the baseline after an update. The most widespread message comes first. */
export function widespreadIn(compared: readonly Comparison[], stored: Allowances): Widespread[] {
  const logged = compared.filter(({ kind, noise }) => !isOld(kind) && noise[0]?.sample);
  return [...groupBy(logged, ({ kind }) => keyOf(kind)).values()]
    .flatMap((same) => {
      const [{ kind, noise }] = same as [Comparison];
      const holders = stored.holders(kind);
      const added = same.filter(({ allowed }) => !allowed).length;
      // Where each test file stores its own entry, only one of them says it.
      const isOurs =
        holders.length - added < MANY ||
        same.some(({ file, allowed }) => allowed > 0 && file === holders[0]);
      if (holders.length < MANY || !isOurs) return [];
      return {
        level: kind.level,
        message: kind.shape,
        entries: holders.length,
        get rule() {
          return ruleFor(noise[0]!.sample!, stored.place.root);
        },
      };
    })
    .sort((a, b) => b.entries - a.entries);
}

export function widespreadAdvice(all: readonly Widespread[] = []): string[] {
  const hidden = all.length - MAX_SHOWN;
  return [
    ...all
      .slice(0, MAX_SHOWN)
      .flatMap(({ level, message, entries, rule }) => [
        `At least ${entries} entries of the baseline have the ${level} "${excerpt(message, 60)}". This rule would replace them:`,
        `  ${rule},`,
      ]),
    ...(hidden > 0 ? [`The same goes for ${plural(hidden, "more message")}.`] : []),
  ];
}
