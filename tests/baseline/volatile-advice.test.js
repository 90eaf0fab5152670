const fc = require("fast-check");
const { volatileAdvice } = require("../../src/baseline/similar");
const { reshaperOf, shaperOf } = require("../../src/shapes/shaper");

const shape = shaperOf("/app");
const advise = (known, message, gone) =>
  volatileAdvice(shape(message), [shape(known)], { message, gone });
const offered = (lines) => eval(`({ ${lines.at(-1)} })`).volatile;
const UNSURE =
  "If that part differs from run to run, match it with the baseline's volatile option, and update.";
const update = (name) => `An update to ${name} was not wrapped in act(...).`;

test("a message about another name than a known one is simply new", () => {
  expect(advise(update("Router"), update("Cart"))).toEqual([]);
});

test("where the known one has gone, the difference shows, with no line to paste", () => {
  expect(advise(update("Router"), update("Cart"), true)).toEqual([
    `- ${update("Router")}`,
    `+ ${update("Cart")}`,
    "               ^^^^",
    UNSURE,
  ]);
});

test.each([
  ["a shape that is cut", (id) => `session ${id} expired ${"word ".repeat(80)}`],
  ["an id beside a payload", (id) => `the session { a: 1 } ${id} has expired`],
  ["an id in a path", (id) => `cannot read /app/cache/${id} today`],
  ["an id with no word beside it", (id) => `1, ${id}, 2`],
])("no line is given for %s, where it would not work or would mask", (_, message) => {
  expect(advise(message("k3j9x0aa"), message("zz81mq7p")).at(-1)).toBe(UNSURE);
});

test("shapes that differ only in what was cut out get no advice", () => {
  const message = (id) => `${"word ".repeat(80)} session ${id} expired ${"word ".repeat(80)}`;
  expect(advise(message("k3j9x0aa"), message("zz81mq7p"), true)).toEqual([]);
});

test("the line for two ids joins them, works before an update, and leaves other messages whole", () => {
  const word = fc.stringMatching(/^[g-z][a-z]{3,8}$/);
  const id = fc.stringMatching(/^[g-z]\d[a-z]{2}\d[a-z][0-9a-z]{2}$/);
  const joins = (words, pick, ids) => {
    const place = pick % (words.length + 1);
    const [known, logged, next] = ids.map((one) => words.toSpliced(place, 0, `"${one}"`).join(" "));
    const volatile = offered(advise(known, logged));
    const shaper = shaperOf("/app", volatile);
    const stored = reshaperOf(volatile)(shape(known)).at(-1);
    expect([shaper(logged), shaper(next)]).toEqual([stored, stored]);
    const other = words
      .map((one) => `un${one}ed`)
      .toSpliced(place, 0, '"checkout"')
      .join(" ");
    expect(shaper(other)).toBe(shape(other));
  };
  const ids = fc.uniqueArray(id, { minLength: 3, maxLength: 3 });
  fc.assert(fc.property(fc.array(word, { minLength: 1, maxLength: 5 }), fc.nat(), ids, joins), {
    seed: 20261220,
    numRuns: 300,
  });
});

test("an id that the shapes took for one last time, and not this time, gets a line too", () => {
  const [known, logged] = ["cart 3f2a1b9c is empty", "cart zz81mq7p is empty"];
  expect(shaperOf("/app", offered(advise(known, logged)))(logged)).toBe(shape(known));
});
