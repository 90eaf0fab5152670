import * as frozen from "../shapes/old";

/** The only way to the old formats' code. */
export function oldShapes(): typeof frozen {
  return frozen;
}
