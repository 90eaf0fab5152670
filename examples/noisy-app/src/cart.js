import { createSelector } from "reselect";

export const makeTotal = () =>
  createSelector([(state) => state.lines.filter((line) => line.amount > 0)], (lines) =>
    lines.reduce((sum, line) => sum + line.amount * line.price, 0),
  );

export function restoreCart(saved) {
  const started = performance.now();
  console.log("restoring the cart", saved);
  console.warn(`Cart ${saved.id} expired ${new Date()}`, { ...saved, seen: Math.random() });
  console.warn(
    `GET /api/cart?nonce=${Math.random().toString(36).slice(2)} took ${performance.now() - started} ms`,
  );
  return { lines: [] };
}
