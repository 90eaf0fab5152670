import { groupBy } from "../support/maps";
import { excerpt, plural } from "../support/text";
import type { Allowances, Comparison } from "./allowances";
import { noiseKeyOf } from "./measurement";

const MANY = 5;
const MAX_SHOWN = 3;

/** A message that fills many entries, and the rule that would replace them. */
export interface Widespread {
  readonly level: string;
  /** The shape. */
  readonly message: string;
  readonly entries: number;
  readonly rule: string;
}

/** `stored` is the baseline after an update. The most widespread message comes first. */
export function widespreadIn(compared: readonly Comparison[], stored: Allowances): Widespread[] {
  const logged = compared.filter(({ noise }) => noise);
  return [...groupBy(logged, ({ level, shape }) => noiseKeyOf(level, shape)).values()]
    .flatMap((same) => {
      const [{ level, shape, noise }] = same as [Comparison];
      const holders = stored.holders(level, shape);
      const added = same.filter(({ allowed }) => !allowed).length;
      // Where each test file stores its own entry, only one of them says it.
      const isOurs =
        holders.length - added < MANY ||
        same.some(({ file, allowed }) => allowed > 0 && file === holders[0]);
      return holders.length >= MANY && isOurs
        ? { level, message: shape, entries: holders.length, rule: noise!.rule }
        : [];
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
