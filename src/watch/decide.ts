import { type Call, isExcused } from "../core/call/call";
import type { Test } from "../core/scope/scope";
import { type Account } from "./account";
import type { FileBaseline } from "../baseline/file-baseline";
import type { InForce } from "./policies";
import type { Decision, Policy } from "./policy";

const PASS: Decision = { fail: false, print: "always" };

function skips(
  policy: Policy,
  test: Test | undefined,
  account: Account,
  testPath: string,
): boolean {
  const ask = (): boolean =>
    Boolean(account.fault.attempt(() => policy.skip?.({ testName: test?.name ?? "", testPath })));
  // A late call goes to the file's account, but the answer is still its test's.
  if (test?.ended) return ask();
  if (account.skipping?.[0] !== policy) account.skipping = [policy, ask()];
  return account.skipping[1];
}

/** Whether a call fails and prints, and the baseline that may yet excuse it. */
export function decide(
  call: Call,
  account: Account,
  { policy, baseline: ofFile }: InForce,
  testPath: string,
): Decision & { baseline?: FileBaseline } {
  const { test } = call.occurrence;
  // The test has failed and its lines are printed, so what `onTestFailed` logs follows them.
  if (test?.step === "reporting") {
    return { fail: false, print: policy.print === "never" ? "never" : "always" };
  }
  if (policy.skip && skips(policy, test, account, testPath)) return PASS;
  const decided = account.fault.attempt(() => policy.decide(call));
  if (decided) return decided;

  const baseline = policy.baseline?.levels.includes(call.level) ? ofFile : undefined;
  baseline?.notice(call);
  // A call past the record limit cannot wait for its test to end before it asks the baseline.
  const full = baseline && account.unexpected.isFull && !isExcused(call);
  const fail = policy.failOn.includes(call.level) && !(full && baseline.take(call, undefined));
  return { fail, baseline, print: policy.print };
}
