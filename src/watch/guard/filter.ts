import { hasSource, type Method } from "../../core/intercept/patch";
import { isSpy } from "../../core/intercept/spy";

interface SinonStub {
  callsFake?: unknown;
  defaultBehavior?: { fakeFn?: unknown } | null;
}

/** The user's own function behind a spy or a stub, if it has one, or else the function itself. */
export function implementationOf(method: Method): unknown {
  if (isSpy(method)) return method.getMockImplementation();
  const { callsFake, defaultBehavior } = method as SinonStub;
  return callsFake ? defaultBehavior?.fakeFn : method;
}

/**
 * Whether a function uses its arguments. One that does not treats all calls alike, so it is no
 * filter. Coverage adds statements to a function, but none that names a parameter.
 */
export function mayBeFilter(code: unknown): boolean {
  if (typeof code !== "function" || !hasSource(code)) return false;
  const source = Function.prototype.toString.call(code);
  const end = source.search(/\)|=>/);
  const head = source.slice(0, end);
  const parameters =
    head
      .slice(head.indexOf("(") + 1)
      .replace(/=[^,]*/g, "")
      .match(/[\w$]+/g) ?? [];
  // Neither a part of a longer name, nor a property.
  const names = new Set(source.slice(end).match(/(?<![\w$]|[^.]\.)[\w$]+/g));
  return ["arguments", ...parameters].some((name) => names.has(name));
}
