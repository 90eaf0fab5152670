import { render, screen } from "@testing-library/react";
import mockConsole from "mock-console-kit";
import { Basket, Coupon } from "./shop";

test("an expected warning is swallowed and asserted", () => {
  const mock = mockConsole("error", [/unique "key" prop/]);

  render(<Basket items={["tea", "milk"]} />);

  expect(screen.getAllByRole("listitem")).toHaveLength(2);
  expect(mock).toHaveLoggedAsExpected();
  expect(console).toHaveLoggedMatching("Check the render method of `Basket`");
});

test("an unexpected warning still prints, with this file's line", () => {
  const mock = mockConsole("error", [/unique "key" prop/]);

  render(<Coupon code="SPRING" />);

  expect(mock.counts.unhandled).toBe(1);
});
