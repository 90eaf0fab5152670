import { isError, isRegExp, kindOf } from "../support/kinds";
import { PLACEHOLDER } from "../support/placeholders";

const MAX_DEPTH = 2;

type Inspect = (value: unknown, depth: number) => string;

function inspectData(value: unknown, depth: number, inspect: Inspect = inspectData): string {
  if (typeof value === "string") return depth ? `'${value}'` : value;
  if (typeof value !== "object" || !value || isRegExp(value) || isError(value))
    return String(value);
  if (depth > MAX_DEPTH) return "[Object]";
  if (Array.isArray(value) || /Map|Set/.test(kindOf(value)))
    return `[ ${[...(value as unknown[])].map((item) => inspect(item, depth + 1)).join(", ")} ]`;
  const parts = Object.entries(value).map(([key, item]) => `${key}: ${inspect(item, depth + 1)}`);
  // A Date or URL has no properties, but it has a text.
  return parts.length ? `{ ${parts.join(", ")} }` : JSON.stringify(value);
}

/** V8 starts a stack with the message. Firefox and Safari have only frames, as `name@place`. */
export function framesOf({ stack, message }: Pick<Error, "stack" | "message">): string {
  return String(stack)
    .replace(`: ${message}`, "")
    .replace(/^([^@\n\r\u2028\u2029]*)@(.+:\d+:\d+)$/gm, (line, name: string, place: string) =>
      name.startsWith(" ") ? line : `    at ${name || "<anonymous>"} (${place})`,
    )
    .split("\n")
    .flatMap((line) => (line.startsWith("    at ") ? `\n${line}` : []))
    .join("");
}

function inspectAny(value: unknown, depth: number): string {
  if (isError(value) && depth <= MAX_DEPTH) {
    const entries = Object.entries(value).filter(
      ([key]) => !/^(name|message|stack|cause)$/.test(key),
    );
    if ("cause" in value) entries.push(["[cause]", value.cause]);
    const text = String(value) + framesOf(value);
    if (!entries.length) return text;
    // As on Node, only a brace or a comma follows a frame on its line.
    const lines = entries.map(([key, item]) => `  ${key}: ${inspectAny(item, depth + 1)}`);
    return `${text} {\n${lines.join(",\n")}\n}`;
  }
  const { nodeType, outerHTML } = (/Element$/.test(kindOf(value)) ? value : {}) as Record<
    string,
    unknown
  >;
  if (nodeType === 1) return /^<(?:[^">]|"[^"]*")*>/.exec(outerHTML as string)![0];
  return inspectData(value, depth, inspectAny);
}

function formatWith(inspect: Inspect, args: unknown[]): string {
  const [first, ...rest] = args;
  const text = (value: unknown): string => inspect(value, 0);
  if (typeof first !== "string" || !rest.length) return args.map(text).join(" ");
  const filled = first.replace(PLACEHOLDER, (placeholder) => {
    if (placeholder === "%%") return "%";
    if (!rest.length) return placeholder;
    const value = rest.shift();
    return placeholder === "%c"
      ? ""
      : text(placeholder === "%i" ? Math.trunc(value as number) : value);
  });
  return [filled, ...rest.map(text)].join(" ");
}

/** Stands in for `util.format` where there is no Node. Objects come out on one line. */
export const portableFormat = (...args: unknown[]): string => formatWith(inspectAny, args);
