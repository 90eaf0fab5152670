// Tells letters that were drawn at random from names. In doubt, they are a name.

/** The eight characters that Vite, Rollup and esbuild put before a file's extension. */
const FILE_HASH =
  /(?<=\w[-.])[\w-]{8}(?=\.(?:[cm]?js|css|wasm|json|png|jpe?g|gif|svg|webp|avif|ico|woff2?|[ot]tf|eot|mp[34]|webm)\b)/g;

const PART = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g;
const ONSET = "[b-df-hj-np-tv-z]|[bcfgp]l|[bcdfgptw]r|[cptw]h|s[chklmnptw]|s[cpt]r|sch|spl|thr|tw";
const CODA =
  "[bdfgklmnprstvwx]|[lnrs][cdkt]|[lmr][bfmnp]|[cgpst]h|[nrt]ch|[cfpx]t|ck|ng|wn|ff|ll|ss|zz|ght|ngth";
const SYLLABLES = new RegExp(`^(?:(?:${ONSET}|qu)?[aeiouy](?:(?:${CODA}|c)s?)?){1,6}$`, "i");
const LONGEST_WORD = 16;

/** Whether it can be said aloud. */
const isWord = (part: string): boolean =>
  part.length <= LONGEST_WORD && !/[aeiouy]{4}/i.test(part) && SYLLABLES.test(part);

const countOf = (pattern: RegExp, text: string): number => text.match(pattern)?.length ?? 0;

/** Whether it is mostly words, as `Settings`, `NavBarV2` and `base64url` are. */
function isName(text: string): boolean {
  const parts = text.match(PART) ?? [];
  const words = parts.filter((part) => part.length > 2 && isWord(part));
  const others = parts.filter(
    (part) => !words.includes(part) && !/^(?:[A-Z][a-z]|[vV])$/.test(part),
  );
  return (
    words.join("").length >= 4 &&
    others.length <= 1 &&
    others.join("").length <= 4 &&
    countOf(/\d+/g, text) <= 1 &&
    // Where there are capitals, each later word starts with one.
    !(/[A-Z]/.test(text) && /\d[a-z]|^\d|[A-Z]{2}[a-z]{1,2}(?![a-z])/.test(text))
  );
}

/** Whether a word looks like `k3j9x0aa`. It is a guess, so a shape keeps such a word. */
function isRandomId(word: string): boolean {
  if (word.length >= 6 && countOf(/\d[a-z]/gi, word) >= 2) return true;
  return /^(?=.*\d)(?=.*[a-z])[a-z\d]{10,}$/.test(word) && !isName(word);
}

/** Replaces the hash in each name such as `logo-BcxlgtxD.png`. */
export function withoutFileHashes(text: string): string {
  return text.replace(FILE_HASH, (found) => {
    const isHash = /[A-Z]/.test(found) ? !isName(found) : isRandomId(found);
    return isHash ? "#" : found;
  });
}
