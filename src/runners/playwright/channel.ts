// The reporter's request reaches the workers in the environment. Each test's reply is an attachment,
// which other reporters leave out because its name starts with an underscore.

import { INTERNALS_VERSION } from "../../support/shared";
import type { Collection, Request } from "../../report/collection";
import type { Selection } from "./selection";

export const VARIABLE = `MOCK_CONSOLE_PLAYWRIGHT_${INTERNALS_VERSION}`;
export const ATTACHMENT = `_mock-console-kit-${INTERNALS_VERSION}`;

export interface PlaywrightRequest extends Request {
  readonly pid: number;
  readonly selection: Selection;
}

export interface Reply extends Collection {
  /** As in the request. A merge of reports has no other way to know it. */
  readonly selection: Selection;
}

export function receiveRequest(): PlaywrightRequest | undefined {
  const text = process.env[VARIABLE];
  const request = text ? (JSON.parse(text) as PlaywrightRequest) : undefined;
  return request?.pid === process.ppid ? request : undefined;
}
