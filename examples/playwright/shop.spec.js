const { expect, test } = require("mock-console-kit/playwright");

test("the shop loads, whatever its ads log", async ({ page }) => {
  await page.goto("/");
  await expect(page.getByRole("heading")).toHaveText("Shop");
});

test("an old card is warned about", async ({ page, pageConsole }) => {
  await page.goto("/pay");
  await page.getByRole("button").click();
  await expect(pageConsole).toHaveWarnedMatching("card expired in May");
});

test("this one fails, since it does not expect the warning", async ({ page }) => {
  await page.goto("/");
  await page.getByRole("link").click();
  await page.getByRole("button").click();
  await page.waitForEvent("console", (message) => message.type() === "warning");
});
