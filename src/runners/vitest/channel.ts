// The reporter provides its request to each project, and finds the reply in each file task's meta.

import { SHAPES_VERSION } from "../../core/support/shared";
import type { Mode } from "../../report/baseline/settings";
import type { Request } from "../collection";

export const CHANNEL = `mockConsoleKit${SHAPES_VERSION}`;

export interface VitestRequest extends Request {
  readonly rootDir: string;
  readonly mode: Mode | undefined;
}
