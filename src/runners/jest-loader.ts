import { builtin } from "../core/node";
import { isSpy } from "../core/spy";
import { jestGlobals } from "./jest-globals";

type Body = (module: object, exports: unknown, require: NodeJS.Require) => void;

// `Function` puts two lines above its source, so a bundle starts with two that can be dropped.
const HEADING = /^\/\/ mock-console-kit\b.*\n.*\n/;

function compile(path: string): Body | undefined {
  const read = builtin("fs")?.readFileSync;
  // A test may have replaced `readFileSync`, and an environment may bring another realm's `Function`.
  if (!read || isSpy(read) || !(compile instanceof Function)) return undefined;
  const source = read(path, "utf8");
  if (!HEADING.test(source)) return undefined;
  // Names the file in stacks. V8 ignores a name with a space or a quote in it.
  const name = path.replace(/[\s"']/g, "?");
  const code = `${source.replace(HEADING, "")}\n//# sourceURL=${name}`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- the package's own file
  return new Function("module", "exports", "require", code) as Body;
}

/**
 * Jest 30 compiles each module anew for every test file, which is most of what an entry costs to
 * load. V8 keeps what it compiled for `Function`, and hands it to every later sandbox. Each still
 * runs it for itself, so they share no state.
 *
 * Returns undefined where the bundle must be required like any other module.
 */
export function compileOnce(path: string): Body | undefined {
  if (!jestGlobals) return undefined;
  try {
    // Under `automock`, requiring it would give a watch that does nothing.
    jestGlobals.jest.unmock(path);
    return compile(path);
  } catch {
    // A bundler has moved this file, or the environment forbids code from strings.
    return undefined;
  }
}
