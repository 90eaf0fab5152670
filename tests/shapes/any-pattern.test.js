const { createHash } = require("node:crypto");
const fc = require("fast-check");
const { check } = require("recheck");
const { regExpOf } = require("../../src/shapes/linear-regexp");
const { ANYTHING } = require("../../src/shapes/parts");
const { stablePatterns } = require("../../src/shapes/stable-patterns");
const { shaperOf } = require("../../src/shapes/shaper");
const { volatileAdvice } = require("../../src/baseline/similar");
const { countSteps } = require("../support/regexp-steps");
const { jumble, parts, textOf } = require("./arbitrary");

const ROOT = "/ci/job/my app";
const settings = { seed: 20261220, numRuns: 300 };
const advised = (...messages) => eval(stablePatterns(messages, ROOT)[0]);
const many = (count, item) => Array.from({ length: count }, (_, at) => item(at));

const base64 = (salt) =>
  Buffer.concat(many(165, (at) => createHash("sha256").update(`${salt} ${at}`).digest())).toString(
    "base64",
  );
const RUNS = {
  "40 decimals": (salt) => `Bad vector ${many(40, (at) => 1 / (at + 3.1 + salt))}`,
  "7 kB of base64": (salt) => `Bad vector ${base64(salt)}`,
  "15 temporary paths": (salt) =>
    `Bad vector ${many(15, (at) => `/tmp/run-${salt}x${at}/out.json`)}`,
};

test.each(Object.entries(RUNS))(
  "%s get one wildcard, which holds in the next run",
  (_, message) => {
    const pattern = advised(message(1));
    expect(pattern.source.match(/[\]S][+*]/g)).toHaveLength(1);
    expect([message(2), `${message(1)} twice`].map((one) => pattern.test(one))).toEqual([
      true,
      false,
    ]);
  },
);

describe("the pattern for any message", () => {
  test("matches it in the next run", () => {
    const matches = (list) => void expect(textOf(list, 1)).toMatch(advised(textOf(list, 0)));
    fc.assert(fc.property(parts, matches), settings);
  });

  test("matches no message with a word more, less or changed", () => {
    const EDITS = [(name) => `${name}x`, (name) => `${name} too`, (name) => `so ${name}`, () => ""];
    const misses = (list, pick, edit) => {
      const [name, values] = list[pick % list.length];
      const other = list.with(pick % list.length, [edit(name), values]);
      const pattern = advised(textOf(list, 0));
      expect(textOf(other, 0)).not.toMatch(pattern);
      expect(`${textOf(list, 0)} twice`).not.toMatch(pattern);
    };
    fc.assert(fc.property(parts, fc.nat(), fc.constantFrom(...EDITS), misses), settings);
  });

  test("matches it and not every text, on one line that is safe to print", () => {
    const matches = (text) => {
      const pattern = advised(`No good: ${text}`);
      expect([`No good: ${text}`, "Other"].map((one) => pattern.test(one))).toEqual([true, false]);
      expect(String(pattern)).not.toMatch(/[\p{Cc}\u2028\u2029]/u);
    };
    fc.assert(fc.property(jumble, matches), settings);
  });
});

describe("a ReDoS checker", () => {
  // Its exact method knows no lookaheads. Each is tried once, where the head ends, so the pattern
  // takes as long as these together.
  function withoutLookaheads({ source }) {
    const [head, ...rest] = source.split("(?=[^]*");
    if (!rest.length) return [source];
    const [last, tail] = rest.pop().split("[^]*");
    return [...[...rest, last].map((one) => one.slice(0, -1)), tail].map(
      (one) => `${head}[^]*${one}`,
    );
  }

  async function unsafe(patterns) {
    const found = [];
    for (const source of new Set(patterns.flatMap(withoutLookaheads))) {
      const { status } = await check(source, "", { checker: "automaton", timeout: 20_000 });
      if (status !== "safe") found.push({ source, status });
    }
    return found;
  }

  test("finds wildcards that overlap, in a lookahead too", async () => {
    expect(await unsafe([/^a [\d,]+,[\d,]+$/, /^a(?=[^]*1\d+b)[^]*$/])).toHaveLength(2);
  });

  test("finds any row of wildcards safe once it is joined", async () => {
    const runs = [["\\d"], ["\\d", ","], ["\\w"], ["\\s"], ["\\S"], ["a", " "]].map((chars) => ({
      chars,
    }));
    const piece = fc.constantFrom(...runs, ANYTHING, ..."a1, ", {
      source: "(a|,)",
      samples: ["a", ","],
    });
    const rows = fc.sample(fc.array(piece, { minLength: 2, maxLength: 6 }), {
      ...settings,
      numRuns: 120,
    });
    expect(await unsafe(rows.map(regExpOf))).toEqual([]);
  });

  test("finds the advised patterns safe", async () => {
    const messages = [
      ...Object.values(RUNS).map((message) => message(1)),
      // The checker's time grows fast with a pattern's length.
      ...fc
        .sample(jumble, { ...settings, numRuns: 80 })
        .filter((one) => advised(one).source.length < 50),
    ];
    const families = [51, 3].map((count) =>
      advised(...many(count, (at) => `k3j9x0aa_x${at}_k3j9x0aa`)),
    );
    expect(await unsafe([...messages.map((one) => advised(one)), ...families])).toEqual([]);
  });
});

test("an advised volatile takes linear time", () => {
  const [known, logged] = ["k3j9x0aa", "zz81mq7p"].map((id) =>
    shaperOf(ROOT)(`my cart ${id} is empty`),
  );
  const [pattern] = eval(volatileAdvice(logged, [known]).at(-1).replace("volatile:", ""));
  for (const part of [" ", "a", "my cart "]) {
    const [short, long] = [100, 200].map(
      (times) => [...countSteps(() => pattern.test(`my cart ${part.repeat(times)}`)).values()][0],
    );
    expect(long).toBeLessThan(short * 2.1);
  }
});
