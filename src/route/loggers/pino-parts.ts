import type { Method } from "../../core/intercept/patch";
import { getOrCreate } from "../../support/maps";
import { symbolOf } from "../symbols";

type Functions = Partial<Record<string | symbol, Method>>;

export interface Parts {
  readonly keyOf: (name: string) => symbol;
  /** `logger` may be one of its children. */
  readonly part: <T = Functions>(name: string, logger?: unknown) => T;
}

/** pino keeps its parts under symbols. Its build for browsers has none of them. */
export function partsOf(pino: object): Parts {
  const keys = new Map<string, symbol>();
  const keyOf = (name: string): symbol =>
    getOrCreate(keys, name, () => symbolOf(pino, `pino.${name}`) ?? Symbol(name));
  return { keyOf, part: (name, logger = pino) => (logger as Record<symbol, never>)[keyOf(name)]! };
}
