import type { Call, ConsoleCall } from "../core/call/call";
import { countOmitted, RECORD_LIMIT } from "../core/call/call-log";
import type { Origin } from "../core/call/origin";
import type { Matcher } from "../core/pattern/pattern";
import { errorAt } from "../support/error";
import { platform } from "../platform/platform";
import { explainWait } from "./failure-text";
import type { MockRecording } from "./mock-recording";

const LONGEST_TIMEOUT = 2 ** 31 - 1;

interface Waiter {
  offer(call: Call): void;
  giveUp(reason: string): void;
}

/** The pending `waitFor` calls of one mock. */
export class Waiting {
  private readonly waiters = new Set<Waiter>();

  constructor(private readonly recording: MockRecording) {}

  wait(matcher: Matcher, timeout: number, origin: Origin): Promise<ConsoleCall> {
    return new Promise((resolve, reject) => {
      const { log } = this.recording;
      this.recording.fault.raise();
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
          reject(errorAt(explainWait(this.recording.snapshot(), matcher, reason), origin.text));
        },
      };
      const stopTimer = platform.startTimer(
        () => waiter.giveUp(`within ${timeout} ms`),
        Math.min(timeout, LONGEST_TIMEOUT),
      );
      this.waiters.add(waiter);
      if (countOmitted([log], matcher.levels)) {
        waiter.giveUp(`among the ${RECORD_LIMIT} that the mock keeps. Call clear() before waiting`);
      } else if (this.recording.restored) {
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
}
