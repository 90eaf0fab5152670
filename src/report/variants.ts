// Joins the kinds of message that differ in one word, such as "Missing locale: de" and "…: fr".

import { getOrCreate } from "../support/maps";
import { Row } from "./run-counts";
import { byName } from "../baseline/tally";

/** With fewer, one word is half of the message. */
const MIN_WORDS = 3;

interface Family {
  readonly heading: string;
  /** Each row, by the word that it has of its own. */
  readonly members: Map<string, Row>;
}

function familiesOf(rows: readonly Row[]): Family[] {
  const families = new Map<string, Family>();
  for (const row of rows.filter(({ byRule, variants }) => !byRule && !variants.size)) {
    const words = row.heading.split(" ");
    if (words.length < MIN_WORDS) continue;
    for (const [index, word] of words.entries()) {
      const heading = words.with(index, "*").join(" ");
      const create = (): Family => ({ heading, members: new Map() });
      getOrCreate(families, `${row.level} ${index} ${heading}`, create).members.set(word, row);
    }
  }
  return [...families.values()].filter(({ members }) => members.size > 1);
}

/** A row that fits several families goes to the largest. */
export function withVariantsJoined(rows: readonly Row[]): Row[] {
  const left = new Set(rows);
  const joined = familiesOf(rows)
    .sort((a, b) => b.members.size - a.members.size || byName(a.heading, b.heading))
    .flatMap(({ heading, members }) => {
      const free = [...members].filter(([, row]) => left.has(row));
      if (free.length < 2) return [];
      const family = new Row(free[0]![1].level, heading, false);
      family.needed = true;
      for (const [word, row] of free) {
        left.delete(row);
        family.count += row.count;
        family.addVariant(word, row.count, row.example);
        for (const [place, count] of row.sources) family.sources.add(place, count);
      }
      return family;
    });
  return [...joined, ...left];
}
