import { platform } from "../../platform/platform";
import type { Baseline } from "./file";
import type { Noise } from "./measurement";
import { VARIABLE } from "./settings";

const PROJECT = / \[[^\]]*\]$/;

/** The entries whose test files no longer exist. */
export function goneFiles({ files }: Baseline, rootDir: string): string[] {
  const exists = (path: string): boolean =>
    platform.files?.existsSync(platform.resolvePath(rootDir, path)) ?? true;
  return [...files.keys()].filter((name) => !exists(name) && !exists(name.replace(/ \[.*\]$/, "")));
}

/** The gone entry that has most of the shapes of a file without one, if any has half of them. */
export function formerName(
  name: string,
  noise: readonly Pick<Noise, "level" | "shape">[],
  { files }: Baseline,
  gone: readonly string[],
): string | undefined {
  if (files.has(name) || !noise.length) return undefined;
  const [best] = gone
    .filter((other) => PROJECT.exec(other)?.[0] === PROJECT.exec(name)?.[0])
    .map((other) => {
      const { counts } = files.get(other)!;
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
    `To move its entry, run that file with ${VARIABLE}=update.`,
  ];
}
