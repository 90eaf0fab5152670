// In `console.error(error, more)`, the next argument is printed on the line of the Error's last
// frame. That frame is mostly the runner's, and differs between a run in band and one in workers.

const PLACE = String.raw`(?::\d+|#)`;
const NAMED = String.raw`[^\s()]{1,200}(?: \[as [^\s\]]{1,200}\])? \((?:[^()\n]{1,500}${PLACE}|<anonymous>|index \d+)\)`;
const FRAME = String.raw`at (?:async |new )?(?:${NAMED}|[^\s()]{1,500}${PLACE})`;

const IN_MESSAGE = new RegExp(String.raw`\n {4,40}${FRAME}(?= )`);
const IN_SHAPE = new RegExp(` ${FRAME}(?= |$)`, "g");

/** Takes a message whose other frames have gone. */
export const hasLastFrame = (text: string): boolean => IN_MESSAGE.test(text);

/** On one line, a frame cannot be told from prose that names a place, so this drops both. */
export const withoutLastFrames = (shape: string): string => shape.replace(IN_SHAPE, "");
