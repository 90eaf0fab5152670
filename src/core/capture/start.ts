import type { Level } from "../call/levels";
import { refuse } from "../../support/misuse";
import { platform } from "../../platform/platform";
import type { Capture, CaptureLayer } from "./capture";
import { captureStream } from "./stream";
import { captureWarnings } from "./warnings";

/** Puts a layer on `"stdout"`, `"stderr"` or `"processWarning"`. */
export function startCapture(where: string, level: Level, layer: CaptureLayer): Capture {
  if (!platform.hasProcess) refuse(where, `a browser has no "${level}". Leave that level out.`);
  return level === "stdout" || level === "stderr"
    ? captureStream(where, level, layer)
    : captureWarnings(where, layer);
}
