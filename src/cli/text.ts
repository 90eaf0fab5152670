// A status on one screen.

import { totalOf } from "../baseline/counter";
import { shownName } from "../baseline/lines";
import {
  colourOf,
  cut,
  fixed,
  layOut,
  type Screen,
  type Section,
  sectionOf,
} from "../report/text/layout";
import { differenceOf } from "../report/text/summary-text";
import { pageOf, restOf, type Row, type Table } from "./page";
import type { Status } from "./status";

/** With the prompt, that fills the smallest usual terminal. */
const LINES = 23;
const BAR = 8;

export interface Output extends Screen {
  readonly isTerminal: boolean;
}

function barOf(share: number): string {
  const full = Math.max(1, Math.round(share * BAR));
  return `${"█".repeat(full)}${"░".repeat(BAR - full)} `;
}

function tableSection({ title, sign, rows }: Table, { chalk, width, isTerminal }: Output): Section {
  const [top, total] = [rows.slice(0, LINES), totalOf(rows)];
  const levelWidth = Math.max(0, ...top.map(({ level }) => level.length));
  const countWidth = `${sign}${top[0]?.count}`.length;
  const hasBars = isTerminal && !sign;
  const margin = " ".repeat(levelWidth + countWidth + 4);
  const fit = (text: string, used = 0): string =>
    cut(text, Math.max(20, width - margin.length - used));
  const titles = top.map(({ level, message }) => ({
    level,
    heading: message,
    variants: [],
    example: fit(message || "(no text)", hasBars ? BAR + 1 : 0),
  }));
  const linesOf = (row: Row, index: number): string[] => {
    const colour = colourOf(row.level, chalk);
    const label = colour(row.level.toUpperCase().padEnd(levelWidth));
    const bar = hasBars ? colour(barOf(row.count / total)) : "";
    // A status or a code comes last, and may be all that a reviewer needs to see.
    const facts = sign ? / (\{[^{]*\})$/.exec(row.message)?.[1] : undefined;
    const difference = differenceOf(titles[index]!, titles);
    const shown = [titles[index]!.example, ...difference.map((text) => fit(text))];
    const cutOff = facts && !shown.some((text) => text.endsWith(facts)) ? [`… ${facts}`] : [];
    const details = [...difference, ...cutOff, ...row.details(shownName)];
    return [
      `  ${label} ${`${sign}${row.count}`.padStart(countWidth)} ${bar}${titles[index]!.example}`,
      ...details.map((text) => margin + chalk.dim(fit(text))),
    ];
  };
  return sectionOf(rows, linesOf, restOf, { head: title ? [chalk.bold(title)] : [] });
}

export function statusText(status: Status, output: Output): string {
  const { totals, tables, notes } = pageOf(status, shownName);
  const sections = [
    fixed([output.chalk.bold(totals)]),
    ...tables.map((table) => tableSection(table, output)),
    fixed(notes),
  ];
  return layOut(sections, LINES);
}
