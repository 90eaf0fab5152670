// Reads the command line, and runs `status` or `merge`.

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { messageOf } from "../support/error";
import { show } from "../support/misuse";
import { visible } from "../support/text";
import { platform } from "../platform/platform";
import { requirePackage } from "../platform/require";
import { readBaseline, writeBaseline } from "../baseline/file";
import type { Baseline } from "../baseline/lines";
import { findBaseline, rootOf } from "../baseline/place";
import { statusMarkdown } from "./markdown";
import { merge } from "./merge";
import { since } from "./since";
import { type Status, statusOf } from "./status";
import { type Output, statusText } from "./text";

const HELP = `Usage:
  mock-console-kit status [file] [--since <revision>] [--fail-on-growth] [--format <format>]
  mock-console-kit merge <base> <changed>... [--output <file>]

status lists a baseline's messages, the most frequent first. The default file is
console-baseline.json, in this folder or above it.
  --since <revision>  List what was added and removed since a git revision
  --fail-on-growth    With --since, exit 1 if anything is new or higher
  --format <format>   text (the default), markdown or json

merge adds each changed baseline's changes to the base. As a merge driver for git:
mock-console-kit merge %O %A %B
  --output <file>     Write there, and not to the first changed file

  -h, --help          Print this
  -v, --version       Print the version`;

const OPTIONS = {
  since: { type: "string" },
  "fail-on-growth": { type: "boolean" },
  format: { type: "string" },
  output: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

const FORMATS = new Map<string, (status: Status, output: Output) => string>([
  ["text", statusText],
  ["markdown", statusMarkdown],
  ["json", (status) => visible(JSON.stringify(status, null, 2))],
]);

type Parsed = ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>>;
type Options = Parsed["values"];

export interface Result {
  readonly code: 0 | 1 | 2;
  readonly stdout?: string;
  readonly stderr?: string;
}

function wrongUsage(problem: string): never {
  throw new Error(`${problem} (see --help).`);
}

function parse(args: string[]): Parsed {
  // An unset variable in a script gives one.
  if (args.some((arg) => /^(?:--[\w-]+=)?$/.test(arg))) wrongUsage("An argument is empty");
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    return wrongUsage(messageOf(error).split(/\.\s/)[0]!);
  }
}

function allowOnly(command: string, options: Options, known: readonly string[]): void {
  const other = Object.keys(options).find((name) => !known.includes(name));
  if (other) wrongUsage(`${command} has no option --${other}`);
}

function open(path: string, read?: (path: string) => Uint8Array): Baseline {
  const baseline = readBaseline(path, read);
  if (!baseline) throw new Error(`There is no baseline at ${path}.`);
  return baseline;
}

function runStatus(files: string[], options: Options, cwd: string, output: Output): Result {
  allowOnly("status", options, ["since", "fail-on-growth", "format"]);
  const { since: revision, "fail-on-growth": failOnGrowth, format = "text" } = options;
  if (files.length > 1) wrongUsage(`status takes one file, but got ${files.length}`);
  if (failOnGrowth && !revision) wrongUsage("--fail-on-growth needs --since <revision>");
  const print =
    FORMATS.get(format) ?? wrongUsage(`--format is text, markdown or json, not ${show(format)}`);

  const path = findBaseline(cwd, files[0] ?? "console-baseline.json", false);
  const baseline = open(path);
  const changes = revision
    ? since(revision, baseline, path, rootOf(path, baseline.keys(), cwd))
    : undefined;
  const status = { ...statusOf(platform.relativePath(path, cwd), baseline), since: changes };
  const stdout = print(status, output);
  return failOnGrowth && changes?.added.length
    ? { code: 1, stdout, stderr: "The baseline has grown, and --fail-on-growth is set." }
    : { code: 0, stdout };
}

/** Where both sides added the file, git passes an empty base. */
function readBase(path: string): Uint8Array {
  const bytes = readFileSync(path);
  return bytes.length ? bytes : Buffer.from(`{ "version": 3, "files": {} }`);
}

function runMerge(files: string[], options: Options, cwd: string): Result {
  allowOnly("merge", options, ["output"]);
  const [base, ...changed] = files.map((file) => resolve(cwd, file));
  if (!base || !changed[0]) wrongUsage("merge needs a base and at least one changed file");
  const sides = changed.map((path) => open(path));
  writeBaseline(resolve(cwd, options.output ?? changed[0]), merge(open(base, readBase), sides));
  return { code: 0 };
}

function dispatch(args: string[], cwd: string, output: Output): Result {
  const { values, positionals } = parse(args);
  const [command, ...files] = positionals;
  if (values.help) return { code: 0, stdout: HELP };
  if (values.version) {
    const { version } = requirePackage<{ version: string }>("mock-console-kit/package.json");
    return { code: 0, stdout: version };
  }
  if (command === "status") return runStatus(files, values, cwd, output);
  if (command === "merge") return runMerge(files, values, cwd);
  return wrongUsage(`The command is status or merge${command ? `, not ${show(command)}` : ""}`);
}

/** GitHub Actions obeys `##[name]` anywhere in a line. In JSON, the escape reads as the bracket. */
const asLines = (text: string | undefined): string =>
  text ? `${text.replaceAll("##[", "##\\u005b")}\n` : "";

export function runCommand(args: string[], cwd: string, output: Output): Required<Result> {
  let result: Result;
  try {
    result = dispatch(args, cwd, output);
  } catch (error) {
    result = { code: 2, stderr: visible(messageOf(error)).replaceAll("\n", "\\n") };
  }
  const { code, stdout, stderr } = result;
  return {
    code,
    stdout: asLines(stdout),
    stderr: asLines(stderr && `mock-console-kit: ${stderr}`),
  };
}
