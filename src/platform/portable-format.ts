import { isError, isRegExp, kindOf } from "../core/support/kinds";
import { PLACEHOLDER } from "../core/support/placeholders";

const MAX_DEPTH = 2;

function inspect(value: unknown, depth = 0): string {
  if (typeof value === "string") return depth ? `'${value}'` : value;
  if (typeof value !== "object" || !value || isRegExp(value) || isError(value))
    return String(value);
  if (depth > MAX_DEPTH) return "[Object]";
  const inner = (item: unknown): string => inspect(item, depth + 1);
  if (Array.isArray(value) || /Map|Set/.test(kindOf(value)))
    return `[ ${[...(value as unknown[])].map(inner).join(", ")} ]`;
  const parts = Object.entries(value).map(([key, item]) => `${key}: ${inner(item)}`);
  // A Date or URL has no properties, but it has a text.
  return parts.length ? `{ ${parts.join(", ")} }` : JSON.stringify(value);
}

/** Stands in for `util.format` where there is no Node. Objects come out on one line. */
export function portableFormat(...args: unknown[]): string {
  const [first, ...rest] = args;
  if (typeof first !== "string" || !rest.length) return args.map((arg) => inspect(arg)).join(" ");
  const filled = first.replace(PLACEHOLDER, (placeholder) => {
    if (placeholder === "%%") return "%";
    if (!rest.length) return placeholder;
    const value = rest.shift();
    return placeholder === "%c"
      ? ""
      : inspect(placeholder === "%i" ? Math.trunc(value as number) : value);
  });
  return [filled, ...rest.map((arg) => inspect(arg))].join(" ");
}
