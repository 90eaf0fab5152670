#!/usr/bin/env node
import { runCommand } from "../cli/command";
import { terminalColours } from "../report/text/colours";

const PIPE_WIDTH = 120;

const { code, stdout, stderr } = runCommand(process.argv.slice(2), process.cwd(), {
  chalk: terminalColours(process.stdout),
  width: process.stdout.columns || PIPE_WIDTH,
  isTerminal: process.stdout.isTTY,
});

process.exitCode = code;
for (const stream of [process.stdout, process.stderr]) {
  // A reader such as `head` may leave early, which is no fault. Windows calls that EOF.
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE" && error.code !== "EOF") throw error;
  });
}
process.stdout.write(stdout);
process.stderr.write(stderr);
