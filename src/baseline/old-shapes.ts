import { onDemand } from "../platform/on-demand";

/** The only way to the old formats' code. */
export const oldShapes = (): typeof import("../shapes/old") => onDemand("old-shapes");
