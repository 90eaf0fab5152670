import type { Method } from "../../core/intercept/patch";
import type { MochaSuite } from "./globals";
import type { MochaTests } from "./tests";

/** No event says that the body of a `describe` has ended. Mocha makes these functions anew for each file. */
export function followDescribes(globals: object, tests: MochaTests): void {
  const followed = (body: Method): Method =>
    function (...args) {
      return tests.describe(this as MochaSuite, () => body.apply(this, args));
    };
  const wrap = (owner: object, key: string): void => {
    const define = Reflect.get(owner, key) as unknown;
    if (typeof define !== "function") return;
    const apply = (_: unknown, receiver: unknown, args: unknown[]): unknown =>
      Reflect.apply(
        define,
        receiver,
        args.map((arg) => (typeof arg === "function" ? followed(arg as Method) : arg)),
      );
    wrap(define, "only");
    wrap(define, "skip");
    Reflect.set(owner, key, new Proxy(define, { apply }));
  };
  for (const name of ["describe", "context", "suite"]) wrap(globals, name);
}
