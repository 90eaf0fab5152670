// Chooses patterns for some messages that will match them in the next run too.

import { withoutFrames } from "../core/call/frame-lines";
import { escapeRegExp, firstLine, visible } from "../core/support/text";
import { DAY, MONTH } from "../report/shapes/format-2";
import { withoutPayloads } from "../report/shapes/payloads";

const MAX_PATTERNS = 10;
const MAX_LENGTH = 60;
const MAX_READ = 1000;
const MAX_LINES = 3;
const MAX_WORDS = 30;
/** How many messages a candidate is tried on, to rank it. */
const SAMPLE = 200;

/** East Asian text has no spaces, so a run of it is a word by itself. */
const WORD = /[\u3000-\u9fff\uac00-\ud7a3]+|[^\s\u3000-\u9fff\uac00-\ud7a3]+/g;
/** Numbers, ids, absolute paths and query strings. */
const VALUE =
  /\d|^\W*([A-Za-z]:\\|file:|\/[^\s/]+\/[^\s/]+\/)|[?&]\w+=|\b[a-f]{8,}\b|[:«_]r_?\w+[:»_]/;
const DATE_WORD = new RegExp(`^\\W*(${DAY}|${MONTH}|[AP]M|GMT|UTC)\\W*$`);
const ZONE = /\([\w ]+ Time\)/g;

const isUnstable = (word: string): boolean => VALUE.test(word) || DATE_WORD.test(word);

interface Phrase {
  readonly text: string;
  readonly words: number;
}

/** Every run of stable words, from the earliest on, and the longer before the shorter. */
function phrasesOf(message: string): Phrase[] {
  const text = withoutPayloads(withoutFrames(message.slice(0, MAX_READ))).replace(ZONE, "\n");
  const lines = text
    .split(/\r?\n/)
    .filter((line) => line.trim())
    .slice(0, MAX_LINES);
  const phrases = lines.flatMap((line) => {
    const words = [...line.matchAll(WORD)].slice(0, MAX_WORDS);
    return words.flatMap(({ index: start }, first) => {
      const runs: Phrase[] = [];
      for (const { 0: word, index } of words.slice(first)) {
        const run = line.slice(start, index + word.length);
        if (isUnstable(word) || (runs.length && run.length > MAX_LENGTH)) break;
        runs.unshift({ text: [...run].slice(0, MAX_LENGTH).join(""), words: runs.length + 1 });
      }
      return runs;
    });
  });
  // Dropping a payload may have joined words that the message has apart.
  return phrases.filter(
    (phrase) => /[^\s!-/:-@[-`{-~]/.test(phrase.text) && message.includes(phrase.text),
  );
}

/** For a message with no stable word. */
function outlineOf(message: string): RegExp {
  const line = firstLine(message.slice(0, MAX_LENGTH));
  const parts = line.split(/\s+/).map((word) => (isUnstable(word) ? "\\S+" : escapeRegExp(word)));
  return new RegExp(line ? `^\\s*${parts.join("\\s+")}` : "^\\s*$");
}

/** The phrase of the first message that most others have too. `specific` rules out the very short. */
function bestPattern(messages: readonly string[], specific: boolean): string | RegExp {
  const phrases = phrasesOf(messages[0]!);
  const longest = Math.max(0, ...phrases.map(({ words }) => words));
  const shortest = specific ? Math.min(longest, 4, Math.max(2, Math.ceil(longest / 2))) : 1;
  const sample = messages.slice(0, SAMPLE).map((message) => message.slice(0, MAX_READ));
  const [best] = phrases
    .filter(({ words }) => words >= shortest)
    .map(({ text }) => ({
      text,
      covered: sample.filter((message) => message.includes(text)).length,
    }))
    .sort((a, b) => b.covered - a.covered);
  return best?.text ?? outlineOf(messages[0]!);
}

function cover(messages: readonly string[], specific: boolean): (string | RegExp)[] | undefined {
  const patterns: (string | RegExp)[] = [];
  for (let left = messages; left.length;) {
    if (patterns.length === MAX_PATTERNS) return undefined;
    const pattern = bestPattern(left, specific);
    patterns.push(pattern);
    left = left.filter(
      (message) =>
        !(typeof pattern === "string" ? message.includes(pattern) : pattern.test(message)),
    );
  }
  return patterns;
}

/** Source code for the fewest patterns that, between them, match all of the messages. */
export function stablePatterns(messages: readonly string[]): string[] {
  const distinct = [...new Set(messages)];
  const patterns = cover(distinct, true) ?? cover(distinct, false) ?? [/^/];
  return patterns.map((one) =>
    visible(typeof one === "string" ? JSON.stringify(one) : String(one)),
  );
}
