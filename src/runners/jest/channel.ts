// How the reporter, in Jest's parent process, and the setup entry, in each test file, reach each
// other: an environment variable one way, and a temporary file for each test file the other way.
// Nothing travels in Jest's results, where other reporters would print it.

import { digest } from "../../support/digest";
import { INTERNALS_VERSION } from "../../support/shared";
import type { Collection, Request } from "../../report/collection";

const VARIABLE = `MOCK_CONSOLE_REPORTER_${INTERNALS_VERSION}`;

export interface JestRequest extends Request {
  /** Where test files leave their replies. */
  readonly folder: string;
  /** Whether an earlier reporter must find the diverted lines in Jest's own buffer. */
  readonly mirror: boolean;
}

export interface Reply {
  readonly collection: Collection;
  /** The positions, in Jest's buffer, of the lines that were mirrored there. */
  readonly mirrored: readonly number[];
}

export function sendRequest(request: JestRequest | undefined): void {
  if (request) process.env[VARIABLE] = JSON.stringify(request);
  else Reflect.deleteProperty(process.env, VARIABLE);
}

/** Reads the real process, since a setup file may have replaced the sandbox's `process.env`. */
export function receiveRequest({ env, pid }: NodeJS.Process): JestRequest | undefined {
  const text = env[VARIABLE];
  if (!text) return undefined;
  // A Jest that a test starts inherits the variable, but not the reporter. So each process that
  // runs test files signs its copy, and one that another has signed is not for us.
  const request = { taker: pid, ...(JSON.parse(text) as JestRequest) };
  for (const copy of [env, process.env])
    if (copy[VARIABLE]) Reflect.set(copy, VARIABLE, JSON.stringify(request));
  return request.taker === pid ? request : undefined;
}

/** Two projects may run the same test file at the same time. */
export function replyPath(folder: string, testPath: string, projectId = ""): string {
  return `${folder}/${digest(`${projectId}\0${testPath}`)}`;
}
