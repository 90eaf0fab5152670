// What a status says to a person, on a terminal and in Markdown alike.

import { groupBy } from "../support/maps";
import { plural } from "../support/text";
import { totalOf } from "../baseline/counter";
import { VARIABLE } from "../baseline/settings";
import type { Change, Since } from "./since";
import type { Status, StatusKind } from "./status";

const TOP_NAMES = 3;

/** Makes a user's text safe in one format. */
export type Quote = (text: string) => string;

export interface Row {
  readonly level: string;
  readonly message: string;
  readonly count: number;
  /** Made only for the rows that show: the variants if it has any, and then the files. */
  details(quote: Quote): string[];
}

export interface Table {
  readonly title?: string;
  readonly sign: "" | "+" | "-";
  readonly rows: readonly Row[];
}

export interface Page {
  readonly totals: string;
  readonly tables: readonly Table[];
  readonly notes: readonly string[];
}

function listOf<T>(items: readonly T[], noun: string, name: (item: T) => string): string {
  const names = items.slice(0, TOP_NAMES).map(name).join(", ");
  return `${plural(items.length, noun)}: ${names}${items.length > TOP_NAMES ? ", …" : ""}`;
}

function kindRow({ level, message, count, variants, files }: StatusKind): Row {
  const details = (quote: Quote): string[] => [
    ...(variants.length
      ? [listOf(variants, "variant", (one) => `${quote(one.text)} (${one.count})`)]
      : []),
    listOf(files, "file", (one) => `${quote(one.file)} (${one.count})`),
  ];
  return { level, message, count, details };
}

function changeRows(changes: readonly Change[]): Row[] {
  const sized = changes
    .map((change) => ({ ...change, count: Math.abs(change.after - change.before) }))
    .sort((a, b) => b.count - a.count);
  return [...groupBy(sized, ({ level, message }) => JSON.stringify([level, message])).values()]
    .map((same) => ({
      level: same[0]!.level,
      message: same[0]!.message ?? "(the total of the lines converted from an old format)",
      count: totalOf(same),
      details: (quote: Quote) => [
        listOf(same, "file", (one) => `${quote(one.file)} (${one.before} → ${one.after})`),
      ],
    }))
    .sort((a, b) => b.count - a.count);
}

function changeTables({ revision, added, removed }: Since, quote: Quote): Table[] {
  const tableOf = (verb: string, sign: Table["sign"], changes: readonly Change[]): Table => {
    const rows = changeRows(changes);
    const calls = rows.length ? plural(totalOf(rows), "call") : "nothing";
    return { title: `${verb} since ${quote(revision)}: ${calls}`, sign, rows };
  };
  return [tableOf("Added", "+", added), tableOf("Removed", "-", removed)];
}

export function pageOf(status: Status, quote: Quote): Page {
  const { file, calls, files, levels, oldLines, kinds, since } = status;
  const byLevel = Object.entries(levels).map(
    ([level, count]) => `${count.toLocaleString("en")} ${level}`,
  );
  const counts = `${plural(calls, "call")} (${byLevel.join(", ")}) of ${plural(kinds.length, "kind")} in ${plural(files, "file")}`;
  const renamed = since?.renamed.length;
  return {
    totals: `Baseline ${quote(file)}: ${calls ? counts : "no calls"}`,
    tables: since ? changeTables(since, quote) : [{ sign: "", rows: kinds.map(kindRow) }],
    notes: [
      ...(renamed ? [`Followed ${plural(renamed, "renamed file")}.`] : []),
      ...(oldLines
        ? [`${plural(oldLines, "line")} in an old format. To convert, run with ${VARIABLE}=prune.`]
        : []),
    ],
  };
}

export const restOf = (rows: readonly Row[]): string =>
  `${plural(rows.length, "more kind")}: ${plural(totalOf(rows), "call")}. --format json lists them all.`;
