import type { Call, ConsoleCall } from "../core/call/call";
import { countOmitted, RECORD_LIMIT } from "../core/call/call-log";
import type { Origin } from "../core/call/origin";
import type { Matcher } from "../core/pattern/pattern";
import { listCalls } from "../failure/call-list";
import { errorAt } from "../support/error";
import { missedCalls } from "../failure/missed-calls";
import { nearestMiss, PLAIN } from "../failure/nearest-miss";
import { paragraphs } from "../failure/paragraphs";
import { describePattern } from "../failure/pattern-text";
import { platform } from "../platform/platform";
import type { Ledger } from "./ledger";

const LONGEST_TIMEOUT = 2 ** 31 - 1;

interface Waiter {
  offer(call: Call): void;
  giveUp(reason: string): void;
}

/** The pending `waitFor` calls of one mock. */
export class Waiting {
  private readonly waiters = new Set<Waiter>();

  constructor(private readonly ledger: Ledger) {}

  wait(matcher: Matcher, timeout: number, origin: Origin): Promise<ConsoleCall> {
    return new Promise((resolve, reject) => {
      const { log } = this.ledger;
      this.ledger.fault.raise();
      const past = log.calls.find(matcher.matches);
      if (past) return resolve(past.record);

      const settle = (): void => {
        stopTimer();
        this.waiters.delete(waiter);
      };
      const waiter: Waiter = {
        offer: (call) => {
          try {
            if (!matcher.matches(call)) return;
            resolve(call.retain().record);
          } catch (error) {
            // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- the user's own
            reject(error);
          }
          settle();
        },
        giveUp: (reason) => {
          settle();
          reject(errorAt(this.explain(matcher, reason), origin.text));
        },
      };
      const stopTimer = platform.startTimer(
        () => waiter.giveUp(`within ${timeout} ms`),
        Math.min(timeout, LONGEST_TIMEOUT),
      );
      this.waiters.add(waiter);
      if (countOmitted([log], matcher.levels)) {
        waiter.giveUp(`among the ${RECORD_LIMIT} that the mock keeps. Call clear() before waiting`);
      } else if (this.ledger.restored) {
        this.close();
      }
    });
  }

  offer(call: Call): void {
    for (const waiter of this.waiters) waiter.offer(call);
  }

  close(): void {
    for (const waiter of this.waiters) waiter.giveUp("before the mock was restored");
  }

  private explain(matcher: Matcher, reason: string): string {
    const { log, levels, slip } = this.ledger;
    return paragraphs(
      [`waitFor: no call matched ${describePattern(matcher.pattern)} ${reason}.`],
      listCalls("other call", log.calls, countOmitted([log])),
      nearestMiss(matcher, log.calls, PLAIN),
      log.calls.length ? [] : missedCalls({ levels, isMock: true, isOpen: false }),
      slip,
    );
  }
}
