const { stablePatterns } = require("../../src/watch/stable-patterns");

const pairs = (join) => [..."abcdef"].flatMap((one) => [..."xyz"].map((other) => join(one, other)));

test.each([
  [["Coupon has expired"], ['"Coupon has expired"']],
  [["[41] request k3j9 was refused by the gateway"], ['"was refused by the gateway"']],
  [["cannot read /home/me/app/a.js at all today"], ['"cannot read"']],
  [["cannot open C:\\app\\a.js"], ['"cannot open"']],
  [["failed to get /api?user=me"], ['"failed to get"']],
  [["bad hash deadbeef"], ['"bad hash"']],
  [["duplicate id :ra:"], ['"duplicate id"']],
  [["it expired Monday, January 5 PM GMT (Central European Time)"], ['"it expired"']],
  [["slow query { table: 'users' }"], ['"slow query"']],
  [["\n\nfirst line\nsecond line\n    at a (/a.js:1:1)"], ['"first line"']],
  [["Missing locale de", "Missing locale fr"], ['"Missing locale"']],
  [
    ["the cart is empty", "the till is shut"],
    ['"the cart is empty"', '"the till is shut"'],
  ],
  [["無効な値5です"], ['"無効な値"']],
  [["x".repeat(99)], [`"${"x".repeat(60)}"`]],
  [["word ".repeat(20)], [`"${"word ".repeat(12).trim()}"`]],
  [["5 + 7"], [String.raw`/^\s*\S+\s+\+\s+\S+/`]],
  [[""], [String.raw`/^\s*$/`]],
  [pairs((one, other) => `${one}${other} ${other}${one} broke`), ['"broke"']],
  [pairs((one, other) => one + other), ["/^/"]],
])("%j gives %j", (messages, patterns) => expect(stablePatterns(messages)).toEqual(patterns));
