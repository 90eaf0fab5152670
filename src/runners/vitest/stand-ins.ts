// Vitest chooses reporters only where the config lists none, and listing ours must not change that.

interface Vitest {
  reporters?: object[];
  projects: { serializedConfig?: { isAgent?: boolean } }[];
}

type ByName = Record<string, new () => { onInit(vitest: Vitest): void }>;

const load = async <T>(part: string): Promise<T> =>
  (await import(/* @vite-ignore */ `vitest/${part}`)) as T;

async function usualNames({ projects }: Vitest): Promise<readonly string[]> {
  const { configDefaults } = await load<{ configDefaults: { reporters?: string[] } }>("config");
  if (configDefaults.reporters?.length) return configDefaults.reporters;
  // Before Vitest 5, it does not tell.
  return [
    projects[0]?.serializedConfig?.isAgent ? "agent" : "default",
    ...(process.env.GITHUB_ACTIONS === "true" ? ["github-actions"] : []),
  ];
}

/** What Vitest would have chosen. Beside other reporters, that is only the one for the terminal. */
export async function standInsFor(vitest: Vitest): Promise<object[]> {
  const { reporters } = vitest;
  if (!reporters || reporters.some((one) => "reportSummary" in one)) return [];
  const classes =
    (await load<{ ReportersMap?: ByName }>("node")).ReportersMap ??
    (await load<{ ReportersMap: ByName }>("reporters")).ReportersMap;
  const names = (await usualNames(vitest)).slice(0, reporters.length > 1 ? 1 : undefined);
  return names.map((name) => {
    const standIn = new classes[name]!();
    standIn.onInit(vitest);
    return standIn;
  });
}
