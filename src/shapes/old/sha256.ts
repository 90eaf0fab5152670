// Format 1 ends a long shape with SHA-256. A browser has that only as a promise, and a call cannot wait.

const PRIMES = Array.from({ length: 310 }, (_, index) => index + 2).filter((number, index, all) =>
  all.slice(0, index).every((smaller) => number % smaller),
);
const fractionOf = (root: number): number => ((root % 1) * 2 ** 32) | 0;
const START = PRIMES.slice(0, 8).map((prime) => fractionOf(Math.sqrt(prime)));
const ROUNDS = PRIMES.map((prime) => fractionOf(Math.cbrt(prime)));

type State = [number, number, number, number, number, number, number, number];

const rotate = (word: number, by: number): number => (word >>> by) | (word << (32 - by));

/** The text as UTF-8, padded to whole blocks that end with its length in bits. */
function blocksOf(text: string): DataView {
  // Jest's jsdom has no TextEncoder.
  const bytes = encodeURI(text).match(/%..|./g) ?? [];
  const blocks = new DataView(new ArrayBuffer(Math.ceil((bytes.length + 9) / 64) * 64));
  for (const [at, byte] of [...bytes, "%80"].entries())
    blocks.setUint8(at, byte.length > 1 ? parseInt(byte.slice(1), 16) : byte.charCodeAt(0));
  blocks.setUint32(blocks.byteLength - 4, bytes.length * 8);
  return blocks;
}

function mix(state: State, blocks: DataView, start: number): State {
  const words = new Int32Array(64).map((_, at) => (at < 16 ? blocks.getInt32(start + at * 4) : 0));
  for (let at = 16; at < 64; at++) {
    const [far, near] = [words[at - 15]!, words[at - 2]!];
    words[at] =
      words[at - 16]! +
      (rotate(far, 7) ^ rotate(far, 18) ^ (far >>> 3)) +
      words[at - 7]! +
      (rotate(near, 17) ^ rotate(near, 19) ^ (near >>> 10));
  }
  const mixed = words.reduce(([a, b, c, d, e, f, g, h], word, at): State => {
    const chosen = (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + ((e & f) ^ (~e & g));
    const majority = (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + ((a & b) ^ (c & (a ^ b)));
    const sum = h + chosen + ROUNDS[at]! + word;
    return [(sum + majority) | 0, a, b, c, (d + sum) | 0, e, f, g];
  }, state);
  return state.map((word, at) => (word + mixed[at]!) | 0) as State;
}

/** The first eight hex digits of the hash. The text must have no lone surrogate. */
export function shortSha256(text: string): string {
  const blocks = blocksOf(text);
  let state = START as State;
  for (let start = 0; start < blocks.byteLength; start += 64) state = mix(state, blocks, start);
  return (state[0] >>> 0).toString(16).padStart(8, "0");
}
