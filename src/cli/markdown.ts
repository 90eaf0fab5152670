// A status for a pull request's comment or a job summary.

import { cut } from "../report/text/layout";
import { pageOf, restOf, type Row, type Table } from "./page";
import type { Status } from "./status";

// These keep it within the 65,536 characters of a comment on GitHub.
const MAX_ROWS = 15;
const MAX_WIDTH = 320;

/** In a code span, nothing is markup, a link or a mention. */
function code(text: string): string {
  const shown = cut(text, MAX_WIDTH).trim() || "(no text)";
  const longest = Math.max(0, ...(shown.match(/`+/g) ?? []).map(({ length }) => length));
  const [fence, space] = ["`".repeat(longest + 1), longest ? " " : ""];
  return fence + space + shown + space + fence;
}

/** A bar ends a cell even in a code span, and parsers disagree about a backslash before its escape. */
const inCell = (text: string): string =>
  code(text.replaceAll("\\|", "\\u005c|")).replaceAll("|", "\\|");

function tableBlocks({ title, sign, rows }: Table): string[] {
  const lineOf = (row: Row): string =>
    `| ${sign}${row.count} | ${row.level} | ${inCell(row.message)} | ${row.details(inCell).join("<br>")} |`;
  const head = ["| Calls | Level | Message | Where |", "| --: | --- | --- | --- |"];
  return [
    ...(title ? [`#### ${title}`] : []),
    ...(rows.length ? [[...head, ...rows.slice(0, MAX_ROWS).map(lineOf)].join("\n")] : []),
    ...(rows.length > MAX_ROWS ? [`… and ${restOf(rows.slice(MAX_ROWS))}`] : []),
  ];
}

export function statusMarkdown(status: Status): string {
  const { totals, tables, notes } = pageOf(status, code);
  return [`### ${totals}`, ...tables.flatMap(tableBlocks), ...notes].join("\n\n");
}
