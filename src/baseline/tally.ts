import type { Call } from "../core/call/call";
import type { Origin } from "../core/call/origin";
import { excerpt, firstLine } from "../support/text";
import { placeOf } from "../failure/call-list";
import { Counter } from "./counter";

/** The test file that calls came from. `name` is its key in a baseline. */
export interface TestFile {
  readonly rootDir: string;
  readonly name: string;
}

/** A call's place in the project or, where it has none, its package and its test file. */
export function whereLogged(origin: Origin, { rootDir, name }: TestFile): string {
  if (origin.location) return placeOf(origin.location, rootDir);
  const file = origin.caller?.file ?? "";
  const owner = /^.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1] ?? file;
  return excerpt(owner ? `${owner} in ${name}` : name, 300, 1);
}

/** A part that was cut from a huge message keeps all of it alive, but a copy does not. */
export const copyOf = (text: string): string => JSON.parse(JSON.stringify(text)) as string;

export const exampleOf = (message: string): string => copyOf(excerpt(firstLine(message), 300));

/** Calls that belong together: how many, from where, and one of them. */
export class Tally {
  count = 0;
  example = "";
  readonly sources = new Counter();

  add({ message, occurrence: { origin } }: Call, count: number, source: TestFile): void {
    const example = exampleOf(message);
    if (!this.count || example < this.example) this.example = example;
    this.count += count;
    this.sources.add(whereLogged(origin, source), count);
  }
}
