import { SHAPES_VERSION } from "../../core/support/shared";
import { platform } from "../../platform/platform";
import type { Format } from "../shapes/shaper";
import { type Allowance, allowanceJson, parseAllowance, readBaseline } from "./file";

export interface Entry {
  readonly format: Format;
  readonly allowance: Allowance | undefined;
}

function stampOf(path: string): string | undefined {
  try {
    const { mtimeMs, size, ino } = platform.files!.statSync(path);
    return `${mtimeMs} ${size} ${ino} `;
  } catch {
    // Reading it will say what is wrong.
    return undefined;
  }
}

/**
 * One test file's entry. Undefined where there is no baseline. The file is read and checked once
 * for each process, and kept on `host` as a line for each entry: a string, unlike an object, does
 * not keep the sandbox that made it alive.
 */
export function readEntry(path: string, name: string, host: object): Entry | undefined {
  const key = Symbol.for(`mock-console-kit/${SHAPES_VERSION} ${path}`);
  const stamp = stampOf(path);
  let text = Reflect.get(host, key) as string | undefined;
  if (!stamp || !text?.startsWith(stamp)) {
    const baseline = readBaseline(path);
    if (!baseline) return undefined;
    const lines = [...baseline.files].map(
      ([file, allowance]) =>
        `${JSON.stringify(file)}\t${JSON.stringify(allowanceJson(allowance))}\n`,
    );
    text = `${stamp}${baseline.version}\n${lines.join("")}`;
    Object.defineProperty(host, key, { value: text, configurable: true });
  }

  const format = Number(text[text.indexOf("\n") - 1]) as Format;
  const start = text.indexOf(`\n${JSON.stringify(name)}\t`);
  if (start < 0) return { format, allowance: undefined };
  const json = text.slice(text.indexOf("\t", start), text.indexOf("\n", start + 1));
  return { format, allowance: parseAllowance(name, JSON.parse(json)) };
}
