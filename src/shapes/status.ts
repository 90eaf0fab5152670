// The numbers that say which problem it is: a status, an exit code, an error's number.

import { type Part, markAll, matchAt } from "./parts";
import { UNIT } from "./values";

const CANDIDATE = new RegExp(String.raw`(?<![\w.,])\d{1,5}(?![.,:/-]?\w| ?(?:${UNIT})(?!\w))`, "g");

const NAME = String.raw`(?:status(?:code)?|(?:\b|_)(?:(?:error|err|exit)?code|error|cause\]?|HTTP(?:/[\d.]{1,3})?|exited)|"level)`;
const REQUEST = String.raw`\b(?:GET|HEAD|POST|PUT|PATCH|DELETE) \S{1,500}`;
/** As in `status code 404`, `"code":-32601`, `error #418` and `error ORA-00942`. */
const NAMED = new RegExp(
  String.raw`(?<=${NAME}(?: (?:of|with|is|was))?[ :=#"'\\(]{1,5}(?:[a-z]{0,5}-)?)`,
  "iy",
);
/** As in `Error: 3 rows are missing`. */
const COUNT = /(?<=[Ee]rror: )\d+ [a-z]/y;

const ANY_STATUS = /^[1-5]\d\d$/;
const ANSWERED = new RegExp(String.raw`(?<=(?:${REQUEST}|responded(?: with)?)\W{1,4})`, "iy");

/** With no name before it, only a status that servers give for a failure is taken for one. */
const FAILURE_STATUS = /^(?:4[01]\d|42[1-9]|431|451|50\d)$/;
const AFTER_FAILURE =
  /(?<=(?:\b(?:returned|got|received|response|answered|(?:failed|rejected)(?: with)?)(?: an?)? |(?:fail|error|could not|cannot|unable|response).{0,200}(?<!id)(?:[:>-] |[([])))/iy;
const BEFORE_PLURAL = /\d+ (?!status|was)[a-z]{2,30}s\b/y;
const BEFORE_REQUEST = /\d+\W{1,3}(?:(?:on|for|from) )?(?:[A-Z]{3,6} )?(?:https?:)?\/|\d+ error/y;

function isStatus({ 0: number, input, index }: RegExpExecArray): boolean {
  const holds = (test: RegExp): boolean => matchAt(test, input, index) !== undefined;
  if (holds(NAMED) && !holds(COUNT)) return true;
  if (ANY_STATUS.test(number) && holds(ANSWERED)) return true;
  return (
    FAILURE_STATUS.test(number) &&
    !holds(BEFORE_PLURAL) &&
    (holds(AFTER_FAILURE) || holds(BEFORE_REQUEST))
  );
}

export const markStatuses = (parts: readonly Part[]): Part[] =>
  markAll(parts, CANDIDATE, (found) =>
    isStatus(found) ? [{ text: found[0], shape: found[0] }] : undefined,
  );
