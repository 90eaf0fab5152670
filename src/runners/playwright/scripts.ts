// Finds the source maps of a page's scripts. A map is downloaded only once a place is needed.

import { setTimeout } from "node:timers/promises";
import * as traceMapping from "@jridgewell/trace-mapping";
import type { APIRequest, BrowserContext, Response } from "@playwright/test";
import type { Frame } from "../../core/call/frames";
import { getOrCreate } from "../../support/maps";
import { findSourceMap, type Lookup, readSourceMap } from "../../core/call/source-map";
import { localFile } from "./local-file";

const DOWNLOAD_TIMEOUT = 3000;

/** By address, for the life of the worker. */
const downloads = new Map<string, Promise<Lookup | undefined>>();

/** The config's `use` applies to these requests, with its proxy and its credentials. */
async function download(url: string, api: APIRequest): Promise<Lookup | undefined> {
  const client = await api.newContext();
  try {
    // A redirect could lead to where no script came from.
    const options = { timeout: DOWNLOAD_TIMEOUT, maxRedirects: 0, failOnStatusCode: true };
    const script = await client.get(url, options);
    const found = findSourceMap(url, await script.text(), script.headers().sourcemap);
    if (typeof found !== "object")
      return found ? readSourceMap(traceMapping, found, url) : undefined;
    const json = await (await client.get(found.href, options)).text();
    return readSourceMap(traceMapping, json, found.href);
  } finally {
    await client.dispose();
  }
}

/** A script that a page has loaded. */
export class Script {
  private lookup: Lookup | undefined;
  private loading: Promise<void> | undefined;
  private readonly localFiles = new Map<string, string>();
  /** Its text if the test has answered the request itself, so that there is no server to ask. */
  readonly mocked: Promise<string | undefined>;

  constructor(
    private readonly response: Response,
    private readonly api: APIRequest,
  ) {
    // Asked now, since the page may have closed by the time that a place is needed.
    const text = response
      .serverAddr()
      .then((address) => (address ? undefined : response.text()))
      .catch(() => "");
    // A page that hangs does not answer.
    this.mocked = Promise.race([text, setTimeout(DOWNLOAD_TIMEOUT, "", { ref: false })]);
  }

  /** Never rejects: a map that is missing, slow or broken costs the place alone. */
  loadMap(): Promise<void> {
    return (this.loading ??= this.findLookup().then(
      (lookup) => void (this.lookup = lookup),
      () => undefined,
    ));
  }

  /** The frame in its source, or as it is if no map has been loaded. */
  map(frame: Frame, root: string): Frame {
    const found = this.lookup?.(frame.line, frame.column);
    if (!found) return frame;
    const { file: source, line, column, content } = found;
    const file = content
      ? getOrCreate(this.localFiles, source, () => localFile(source, content, root))
      : source;
    return { name: frame.name, file, line, column, script: frame.file };
  }

  private async findLookup(): Promise<Lookup | undefined> {
    const url = this.response.url();
    const text = await this.mocked;
    if (text === undefined) return getOrCreate(downloads, url, () => download(url, this.api));
    const found = findSourceMap(url, text);
    return typeof found === "string" ? readSourceMap(traceMapping, found, url) : undefined;
  }
}

/** A stack can name any address, so this finds only the scripts that the context really loaded. */
export function followScripts(
  context: BrowserContext,
  api: APIRequest,
): (url: string) => Script | undefined {
  const responses = new Map<string, Response>();
  const scripts = new WeakMap<Response, Script>();
  context.on("response", (response) => {
    if (response.request().resourceType() === "script") responses.set(response.url(), response);
  });
  return (url) => {
    const response = responses.get(url);
    return response && getOrCreate(scripts, response, () => new Script(response, api));
  };
}
