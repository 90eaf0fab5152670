// A tracker replaces `console.error` with a function of its own, which is then the first frame of
// every error. Only the page knows whether a method is still the browser's.

import type { ConsoleMessage } from "@playwright/test";
import type { CallFrame, Session } from "./protocol";

type Position = [line: number, column: number];

/** What a console method is: the browser's own, a function that stands here in a script, or unknown. */
export type Method = "native" | { scriptId: string; start: Position; end: Position } | undefined;

interface Properties {
  internalProperties?: { name: string; value?: { value?: CallFrame } }[];
}

/** A Proxy or a bound function reads the same but for the name. */
const isNative = (source: string): boolean => /^function \w+\(\) \{\s+\[native code\]/.test(source);

export async function readMethod(
  session: Session,
  contextId: number,
  name: string,
): Promise<Method> {
  const { result } = (await session.send("Runtime.evaluate", {
    expression: `globalThis.console.${name}`,
    contextId,
    silent: true,
  })) as { result: { description?: string; objectId?: string } };
  const { description = "", objectId } = result;
  if (isNative(description)) return "native";
  const { internalProperties } = (await session.send("Runtime.getProperties", {
    objectId,
    ownProperties: true,
  })) as Properties;
  const place = internalProperties?.find((one) => one.name === "[[FunctionLocation]]")?.value
    ?.value;
  if (!place?.scriptId) return undefined;
  // The place is that of its parameters.
  const lines = description.replace(/^(?:async )?(?:function\b[^(]*|[\w$]+(?=\())/, "").split("\n");
  const { scriptId, lineNumber: line, columnNumber: column } = place;
  const lastColumn = (lines.length > 1 ? 0 : column) + lines.at(-1)!.length;
  return { scriptId, start: [line, column], end: [line + lines.length - 1, lastColumn] };
}

/** Without a DevTools session, a wrapper's place cannot be had. */
export async function readMethodOf(message: ConsoleMessage, name: string): Promise<Method> {
  const source = await message
    .args()[0]!
    .evaluate((_, key) => Function.prototype.toString.call(Reflect.get(console, key)), name)
    .catch(() => "");
  return isNative(source) ? "native" : undefined;
}

const isInOrder = ([line, column]: Position, [nextLine, nextColumn]: Position): boolean =>
  line < nextLine || (line === nextLine && column <= nextColumn);

/** The frames from the one that called the method. Undefined where a wrapper may be among them. */
export function callersIn(
  frames: readonly CallFrame[],
  method: Method,
): readonly CallFrame[] | undefined {
  if (typeof method !== "object") return method && frames;
  const last = frames.findLastIndex(({ scriptId, lineNumber, columnNumber }) => {
    const place: Position = [lineNumber, columnNumber];
    return (
      scriptId === method.scriptId && isInOrder(method.start, place) && isInOrder(place, method.end)
    );
  });
  return last < 0 ? undefined : frames.slice(last + 1);
}
