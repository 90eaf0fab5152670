// What a baseline holds, with the most frequent kind of message first.

import { getOrCreate } from "../support/maps";
import { byName, Counter } from "../baseline/counter";
import { type Baseline, isOld, linesOf } from "../baseline/lines";
import { familiesOf } from "../report/variants";
import type { Since } from "./since";

export interface StatusKind {
  readonly level: string;
  /** With `*` for the word in which its variants differ. */
  readonly message: string;
  readonly count: number;
  readonly variants: readonly { text: string; count: number }[];
  readonly files: readonly { file: string; count: number }[];
}

/** As `--format json` prints it. docs/command.md documents each field. */
export interface Status {
  readonly version: 1;
  readonly file: string;
  readonly calls: number;
  readonly files: number;
  readonly levels: Readonly<Record<string, number>>;
  readonly oldLines: number;
  readonly kinds: readonly StatusKind[];
  readonly since?: Since;
}

interface Shape {
  readonly level: string;
  readonly heading: string;
  readonly files: Counter;
}

function shapesOf(baseline: Baseline): Shape[] {
  const shapes = new Map<string, Shape>();
  for (const [file, { lines }] of baseline) {
    for (const { level, shape, count } of lines) {
      const create = (): Shape => ({ level, heading: shape, files: new Counter() });
      getOrCreate(shapes, `${level} ${shape}`, create).files.add(file, count);
    }
  }
  return [...shapes.values()];
}

function kindOf({ level, heading, files }: Shape, variants?: Counter): StatusKind {
  return {
    level,
    message: heading,
    count: files.total,
    variants: variants?.ranked.map(([text, count]) => ({ text, count })) ?? [],
    files: files.ranked.map(([file, count]) => ({ file, count })),
  };
}

function kindsOf(baseline: Baseline): StatusKind[] {
  const alone = new Set(shapesOf(baseline));
  const families = familiesOf([...alone]).map(({ heading, members }) => {
    const [files, variants] = [new Counter(), new Counter()];
    for (const [word, member] of members) {
      alone.delete(member);
      variants.add(word, member.files.total);
      for (const [file, count] of member.files) files.add(file, count);
    }
    const [first] = members.values();
    return kindOf({ level: first!.level, heading, files }, variants);
  });
  return [...families, ...[...alone].map((shape) => kindOf(shape))].sort(
    (a, b) => b.count - a.count || byName(a.level, b.level) || byName(a.message, b.message),
  );
}

export function statusOf(file: string, baseline: Baseline): Status {
  const lines = linesOf(baseline);
  const levels = new Counter();
  for (const { level, count } of lines) levels.add(level, count);
  return {
    version: 1,
    file,
    calls: levels.total,
    files: [...baseline.values()].filter((entry) => entry.lines.length).length,
    levels: Object.fromEntries(levels.ranked),
    oldLines: lines.filter(isOld).length,
    kinds: kindsOf(baseline),
  };
}
