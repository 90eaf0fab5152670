import { platform } from "../platform/platform";
import type { Runner } from "../run/runner";

const SAID = Symbol.for("mock-console-kit/fallback");

const LIMITS = "It cannot tell concurrent tests apart, or name the test that left work behind.";
const ON_VITEST = " A mock or a mute from beforeAll or a describe's body lasts for the whole file.";

/** Says, once in a process, that the watch has only public hooks to go by, and what that costs. */
export function announceFallback({ name, isFallback }: Runner): void {
  if (!isFallback) return;
  // The stream is the one thing that each of Jest's sandboxes shares with the next.
  const holder = (platform.hasProcess ? process.stderr : globalThis) as { [SAID]?: true };
  if (holder[SAID]) return;
  holder[SAID] = true;
  const text = `mock-console-kit: the watch cannot follow this ${name}'s runner, and uses its public hooks. ${LIMITS}${name === "Vitest" ? ON_VITEST : ""}`;
  if (platform.writeNow) platform.writeNow(`${text}\n`);
  else console.warn(text);
}
