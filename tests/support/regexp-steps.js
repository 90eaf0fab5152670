// Counts the steps that a backtracking engine takes, which unlike time is the same in every run.
const { parseRegExpLiteral } = require("@eslint-community/regexpp");

const { exec } = RegExp.prototype;
const isOneCharacter = ({ type }) => type.startsWith("Character");

/** The steps of one `exec` from this index on. */
function stepsOf(regExp, tree, text, from) {
  let steps = 0;
  const captures = new Map();
  const holdsAt = (node, at) => {
    node.test ??= new RegExp(node.raw, `${regExp.flags.replace(/[gy]/g, "")}y`);
    node.test.lastIndex = at;
    return at >= 0 && exec.call(node.test, text) !== null;
  };
  const either = ({ alternatives }, at, way, then) =>
    alternatives.some(({ elements }) => {
      const ordered = way > 0 ? elements : elements.toReversed();
      const rest = (i, to) =>
        i === ordered.length ? then(to) : match(ordered[i], to, way, (next) => rest(i + 1, next));
      return rest(0, at);
    });
  const repeat = (node, count, at, way, then) => {
    const more = () =>
      count < node.max &&
      match(
        node.element,
        at,
        way,
        (to) => (to !== at || count < node.min) && repeat(node, count + 1, to, way, then),
      );
    const enough = () => count >= node.min && then(at);
    return node.greedy ? more() || enough() : enough() || more();
  };

  /** `way` is 1, or -1 in a lookbehind. `then` matches what follows. */
  function match(node, at, way, then) {
    steps++;
    if (isOneCharacter(node)) return holdsAt(node, way > 0 ? at : at - 1) && then(at + way);
    if (node.type === "Quantifier") return repeat(node, 0, at, way, then);
    if (node.type === "Backreference") {
      const captured = captures.get(node.resolved) ?? "";
      return text.startsWith(captured, at) && then(at + captured.length);
    }
    if (node.type !== "Assertion") {
      return either(node, at, way, (to) => captures.set(node, text.slice(at, to)) && then(to));
    }
    if (!node.alternatives) return holdsAt(node, at) && then(at);
    return (
      either(node, at, node.kind === "lookahead" ? 1 : -1, () => true) !== node.negate && then(at)
    );
  }

  const last = regExp.sticky ? from : text.length;
  for (let at = from; at <= last && !either(tree, at, 1, () => true); at++);
  return steps;
}

const trees = new Map();

/** Runs an action, and gives the steps that each RegExp took in it, by its source. */
function countSteps(action) {
  const runs = [];
  RegExp.prototype.exec = function (text) {
    runs.push([this, String(text), this.global || this.sticky ? this.lastIndex : 0]);
    return exec.call(this, text);
  };
  try {
    action();
  } finally {
    RegExp.prototype.exec = exec;
  }
  const counts = new Map();
  for (const [regExp, text, from] of runs) {
    const key = String(regExp);
    if (!trees.has(key)) trees.set(key, parseRegExpLiteral(key).pattern);
    counts.set(key, (counts.get(key) ?? 0) + stepsOf(regExp, trees.get(key), text, from));
  }
  return counts;
}

module.exports = { countSteps };
