const { expect, test } = require("mock-console-kit/playwright");

test.beforeEach(({ page }) => page.goto("/"));

test("an old card is warned about", async ({ page, pageConsole }) => {
  await page.getByRole("button", { name: "Pay" }).click();
  await expect(pageConsole).toHaveWarnedMatching({ message: "expired: 'May'", from: "Cart.jsx" });
});

test("this one fails, since it expects neither the warning nor the throw", async ({ page }) => {
  await page.getByRole("button", { name: "Pay" }).click();
  await page.getByRole("button", { name: "Redeem" }).click();
});
