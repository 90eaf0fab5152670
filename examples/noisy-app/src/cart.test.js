import { randomUUID } from "node:crypto";
import { makeTotal, restoreCart } from "./cart";

const AMOUNTS = Array.from({ length: 20 }, (_, amount) => amount);

test.each(AMOUNTS)("totals %i of a product", (amount) => {
  expect(makeTotal()({ lines: [{ amount, price: 4 }] })).toBe(amount * 4);
});

test.each(AMOUNTS)("empties an expired cart of %i", (amount) => {
  expect(restoreCart({ id: randomUUID(), amount })).toEqual({ lines: [] });
});
