// The reporter provides its request to each project, and finds the reply in each file task's meta.

import { INTERNALS_VERSION } from "../../support/shared";
import type { Mode } from "../../baseline/settings";
import type { Request } from "../../report/collection";

export const CHANNEL = `mockConsoleKit${INTERNALS_VERSION}`;

export interface VitestRequest extends Request {
  readonly rootDir: string;
  readonly mode: Mode | undefined;
}
