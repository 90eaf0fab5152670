// Playwright passes on one frame of a call, and a shallow preview of its values. Chromium reports
// the same call in full to a DevTools session of our own.

import type { BrowserContext, Page } from "@playwright/test";
import { getOrCreate } from "../../support/maps";
import { type Method, readMethod } from "./console-wrapper";
import type { CallFrame, RemoteValue, Session } from "./protocol";
import { FORMATTER_SCRIPT, type Snapshot, snapshotForMockConsole, snapshotIn } from "./snapshot";

interface Attachment {
  /** Settles once the page has taken the session's first commands. */
  readonly listening: Promise<unknown>;
}

/** A console call or a throw, as Chromium reports it. */
export interface Report {
  /** The console method's, or `"throw"`. */
  readonly type: string;
  readonly timestamp?: number;
  readonly frames: readonly CallFrame[];
  readonly args: readonly RemoteValue[];
  /** Undefined for an argument that has gone. */
  readArgs(): Promise<(Snapshot | undefined)[]>;
  /** For a console call: what the method of this name is in its document or worker. */
  readMethod?(name: string): Promise<Method>;
}

const CHILDREN = ["iframe", "worker", "service_worker"].map((type) => ({ type }));

/** A frame's or a worker's session, which Playwright's API can reach only through its parent's. */
function childOf(parent: Session, sessionId: string): Session {
  const listeners = new Map<string | number, (payload: never) => void>();
  let lastId = 0;
  parent.on("Target.receivedMessageFromTarget", (event) => {
    if (event.sessionId !== sessionId) return;
    const { id, method, params, result } = JSON.parse(event.message) as Record<string, never>;
    listeners.get(id ?? method!)?.((params ?? result)!);
    listeners.delete(id!);
  });
  return {
    on: (name, listener) => listeners.set(name, listener),
    send: (method, params) =>
      new Promise((resolve, reject) => {
        listeners.set(++lastId, resolve);
        const message = JSON.stringify({ id: lastId, method, params });
        parent.send("Target.sendMessageToTarget", { sessionId, message }).catch(reject);
      }),
  };
}

/** A page may close at any moment. */
const attempt = (session: Session, method: string, params?: object): Promise<unknown> =>
  session.send(method, params).catch(() => undefined);

async function readValue(session: Session, remote: RemoteValue): Promise<Snapshot | undefined> {
  const { objectId, value, description = "undefined", customPreview } = remote;
  if (value !== undefined) return value;
  if (!objectId || remote.type === "symbol") return { text: description };
  const atTheTime = snapshotIn(customPreview?.header);
  if (atTheTime !== undefined) return atTheTime;
  // It was logged before the session began, as in a popup's first moments.
  const reply = (await attempt(session, "Runtime.callFunctionOn", {
    objectId,
    functionDeclaration: String(snapshotForMockConsole),
    arguments: [{ objectId }],
    returnByValue: true,
  })) as { result?: { value?: Snapshot } } | undefined;
  return reply?.result?.value;
}

/** The calls of a flood share one question. A document that has gone keeps its last answer. */
function methodReader(session: Session): (contextId: number, name: string) => Promise<Method> {
  const [asking, answers] = [new Map<string, Promise<Method>>(), new Map<string, Method>()];
  return (contextId, name) => {
    const key = `${contextId} ${name}`;
    return getOrCreate(asking, key, async () => {
      const method = await readMethod(session, contextId, name).catch(() => answers.get(key));
      answers.set(key, method);
      asking.delete(key);
      return method;
    });
  };
}

/** Collects Chromium's reports on one context, until Playwright tells of the same calls. */
export class DevTools {
  private readonly sessions = new WeakMap<Page, Promise<Attachment | undefined>>();
  private readonly serviceWorkers = new Set<string>();
  private readonly unclaimed: Report[] = [];
  private readonly claims = new Map<(report?: Report) => void, (report: Report) => boolean>();

  /** Playwright does not tell of a throw in a service worker, so that goes to `onUntoldThrow`. */
  constructor(
    private readonly context: BrowserContext,
    private readonly onUntoldThrow: (report: Report) => void,
  ) {
    this.prepare();
    context.on("close", () => this.claims.forEach((_, settle) => settle()));
  }

  /** Adds the formatter to the documents that load from now on. */
  prepare(): void {
    this.context.addInitScript(FORMATTER_SCRIPT).catch(() => undefined);
  }

  /** Does not wait for the page itself, which may be busy or behind a dialog. */
  attach(page: Page): Promise<Attachment | undefined> {
    return getOrCreate(this.sessions, page, () =>
      this.context.newCDPSession(page).then(
        (session) => ({ listening: this.listen(session) }),
        () => undefined,
      ),
    );
  }

  /** A navigation could otherwise overtake the session's first commands, and lose the first values. */
  async attachToNew(page: Page): Promise<void> {
    await (
      await this.attach(page)
    )?.listening;
  }

  /** Takes the first report that fits, and waits for it until `deadline` if it has yet to come. */
  async claim(
    page: Page | null,
    fits: (report: Report) => boolean,
    deadline: Promise<unknown>,
  ): Promise<Report | undefined> {
    if (page && !(await this.attach(page))) return undefined;
    const index = this.unclaimed.findIndex(fits);
    if (index >= 0) return this.unclaimed.splice(index, 1)[0];
    return new Promise((resolve) => {
      const settle = (report?: Report): void => {
        this.claims.delete(settle);
        resolve(report);
      };
      this.claims.set(settle, fits);
      void deadline.then(() => settle());
    });
  }

  private offer(report: Report): void {
    for (const [settle, fits] of this.claims) if (fits(report)) return settle(report);
    this.unclaimed.push(report);
  }

  private listen(
    session: Session,
    onThrow = (report: Report) => this.offer(report),
  ): Promise<unknown> {
    const reportOf = (type: string, args: RemoteValue[], frames: CallFrame[]): Report => ({
      type,
      args,
      frames,
      readArgs: () => Promise.all(args.map((arg) => readValue(session, arg))),
    });
    const methodOf = methodReader(session);
    session.on("Runtime.consoleAPICalled", (event) => {
      const { type, args, stackTrace, timestamp, executionContextId } = event;
      const readMethod = (name: string): Promise<Method> => methodOf(executionContextId, name);
      this.offer({ ...reportOf(type, args, stackTrace?.callFrames ?? []), timestamp, readMethod });
    });
    session.on("Runtime.exceptionThrown", ({ exceptionDetails: details }) => {
      const { exception, stackTrace } = details;
      onThrow(reportOf("throw", exception ? [exception] : [], stackTrace?.callFrames ?? [details]));
    });
    session.on("Target.attachedToTarget", ({ sessionId, targetInfo: { type, targetId } }) => {
      // Each of its pages attaches to a service worker.
      if (this.serviceWorkers.has(targetId)) return;
      if (type === "service_worker") this.serviceWorkers.add(targetId);
      const child = childOf(session, sessionId);
      void this.listen(child, type === "service_worker" ? this.onUntoldThrow : undefined);
      if (type !== "iframe")
        void attempt(child, "Runtime.evaluate", { expression: FORMATTER_SCRIPT });
    });
    const children = { autoAttach: true, waitForDebuggerOnStart: false, filter: CHILDREN };
    return Promise.all([
      attempt(session, "Runtime.enable"),
      attempt(session, "Runtime.setCustomObjectFormatterEnabled", { enabled: true }),
      attempt(session, "Target.setAutoAttach", children),
    ]);
  }
}
