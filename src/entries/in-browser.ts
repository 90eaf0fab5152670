import type { Part } from "../platform/on-demand";
import * as page from "../runners/vitest/browser";
import * as baseline from "./on-demand/baseline";
import * as failureText from "./on-demand/failure-text";
import * as oldShapes from "./on-demand/old-shapes";

export const parts: Record<Part, unknown> = {
  baseline,
  "failure-text": failureText,
  "old-shapes": oldShapes,
  page,
};
