import { render, screen } from "@testing-library/react";
import { Product, PRODUCTS } from "./shop";

test.each(PRODUCTS)("shows $name", (product) => {
  render(<Product {...product} />);
  expect(screen.getByRole("heading").textContent).toBe(product.name);
});
