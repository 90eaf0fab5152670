const fc = require("fast-check");
const { Call, occur } = require("../../src/core/call/call");
const { Origin } = require("../../src/core/call/origin");
const { compileRules, rulesFor } = require("../../src/core/pattern/rule");

// In the forms that libraries print.
const MESSAGES = [
  "[vite] connecting...",
  "[vite] hot updated: /src/App.tsx?t=1700000000",
  '[Vue warn]: Invalid prop: type check failed for prop "id". Expected String | Number, got Null',
  "[vue-i18n] Not found 'cart.title' key in 'de' locale messages.",
  "[mobx-react-lite] `observer(fn, { forwardRef: true })` is deprecated",
  '[@formatjs/intl Error MISSING_TRANSLATION] Missing message: "title" for locale "fr"',
  "Warning: An update to Cart inside a test was not wrapped in act(...).",
  'Each child in a list should have a unique "key" prop. See https://react.dev/link/warning-keys',
  "(node:4242) [DEP0040] DeprecationWarning: The `punycode` module is deprecated.",
  "TypeError: Cannot read properties of undefined (reading 'name')",
  "Error: Not implemented: HTMLCanvasElement.prototype.getContext (without the canvas package)",
  "GET /api/rules?page=2&sort=name 500 (Internal Server Error)",
  "Did you forget to use <Provider>? Got [object Object] || null",
  "*** Payment failed: $5.00 + tax *** [retry 1/3]",
  "SyntaxError: Unexpected token ^^^^ in { total: [ 1, 2 ] }",
  "NG0304: 'app-cart' is not a known element (used in the '_Shop' component template):",
];

const piece = fc.constantFrom(...MESSAGES).chain((message) => {
  const words = message.split(" ");
  return fc
    .tuple(fc.nat(words.length - 1), fc.integer({ min: 1, max: 6 }))
    .map(([start, length]) => words.slice(start, start + length).join(" "));
});

test("a rule made from a piece of a message matches just the messages that contain it", () => {
  fc.assert(
    fc.property(piece, (match) => {
      const decide = rulesFor(compileRules("test", [{ match }]), "a.test.js");
      const matches = (text) => decide(new Call("warn", [text], occur(new Origin(""))));
      expect(MESSAGES.filter(matches)).toEqual(MESSAGES.filter((text) => text.includes(match)));
    }),
    { seed: 19, numRuns: 2000 },
  );
});

test("a string that forbids matches all that it does as text or as a RegExp", () => {
  const parts = ["a", "b", "5", " ", ".a", "?", "+", "|", "(a)", "[_-]", "a[45]", "\\d", "^", "("];
  const text = (units) =>
    fc.string({ unit: fc.constantFrom(...units), minLength: 1, maxLength: 6 });
  fc.assert(
    fc.property(text(parts), text([..."ab5 .-|("]), (match, message) => {
      const decide = rulesFor(compileRules("test", [{ match, fail: true }]), "a.test.js");
      let asRegExp = false;
      try {
        asRegExp = new RegExp(match).test(message);
      } catch {
        // It is only text.
      }
      const found = decide(new Call("log", [message], occur(new Origin(""))));
      expect(Boolean(found)).toBe(asRegExp || message.includes(match));
    }),
    { seed: 19, numRuns: 2000 },
  );
});
