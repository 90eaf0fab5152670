// Tells letters that were drawn at random from names. In doubt, they are a name.

const PART = /[A-Z]?[a-z]+|[A-Z]{1,40}(?![a-z])/g;
const ONSET = "[b-df-hj-np-tv-z]|[bcfgp]l|[bcdfgptw]r|[cptw]h|s[chklmnptw]|s[cpt]r|sch|spl|thr|tw";
const CODA =
  "[bdfgklmnprstvwx]|[lnrs][cdkt]|[lmr][bfmnp]|[cgpst]h|[nrt]ch|[cfpx]t|ck|ng|wn|ff|ll|ss|zz|ght|ngth";
const SYLLABLES = new RegExp(`^(?:(?:${ONSET}|qu)?[aeiouy](?:(?:${CODA}|c)s?)?){1,6}$`, "i");
const LONGEST_WORD = 16;

/** Whether it can be said aloud. */
const isWord = (part: string): boolean =>
  part.length > 2 &&
  part.length <= LONGEST_WORD &&
  !/[aeiouy]{4}/i.test(part) &&
  SYLLABLES.test(part);

const partsOf = (text: string): string[] => text.match(PART) ?? [];

const countOf = (pattern: RegExp, text: string): number => text.match(pattern)?.length ?? 0;

/** Whether it is mostly words, as `Settings`, `NavBarV2` and `base64url` are. */
function isName(text: string): boolean {
  const others = partsOf(text).filter(
    (part) => !isWord(part) && !/^(?:[A-Z][a-z]|[vV])$/.test(part),
  );
  return (
    partsOf(text).filter(isWord).join("").length >= 4 &&
    others.length <= 1 &&
    others.join("").length <= 4 &&
    countOf(/\d+/g, text) <= 1 &&
    // Where there are capitals, each later word starts with one.
    !(/[A-Z]/.test(text) && /\d[a-z]|^\d|[A-Z]{2}[a-z]{1,2}(?![a-z])/.test(text))
  );
}

/** Whether a word looks like `k3j9x0aa`. It is a guess, so a shape keeps such a word. */
export function isRandomId(word: string): boolean {
  if (word.length >= 6 && countOf(/\d[a-z]/gi, word) >= 2) return true;
  return /^(?=.*\d)(?=.*[a-z])[a-z\d]{10,}$/.test(word) && !isName(word);
}

/** Whether eight characters before a file's extension are a bundler's, as in `logo-BcxlgtxD.png`. */
export const isFileHash = (text: string): boolean =>
  /[A-Z]/.test(text) ? !isName(text) : isRandomId(text);

/** Whether a long run of letters and digits is a token. A name of that length is mostly words. */
export function isToken(text: string): boolean {
  if (!/\d/.test(text) || !/[a-z]/i.test(text)) return false;
  const words = partsOf(text).filter((part) => part.length > 3 && isWord(part));
  // A word before a number, as in `user1700000000000`, says what the number is.
  return words.join("").length * 2 < text.length && !/^[a-z]+\d+$/i.test(text);
}

/** The same for base64, whose signs also join the words of a route or of a prefixed id. */
export function isEncoded(text: string): boolean {
  const words = text
    .split(/[-_+/]/)
    .filter(
      (one, at) =>
        /^(?:[A-Z]?[a-z]+|[A-Z]+)$/.test(one) && (isWord(one) || (!at && /^[a-z]{2}/.test(one))),
    );
  const hasBothCases = /[a-z]/.test(text) && /[A-Z]/.test(text);
  return hasBothCases && words.join("").length * 20 < text.length && isToken(text);
}
