import { mountPrice } from "./widget";

test.each(Array.from({ length: 20 }, (_, euros) => euros))("shows %i euros", (euros) => {
  expect(mountPrice(`${euros}00`).textContent).toBe(String(euros));
});
