const { expectStepsToWork, stepsFor } = require("../support/adoption");
const { launchOptions } = require("../support/chromium");
const { Project, versionOf, when } = require("../support/project");
const { useSite } = require("../support/site");

when(versionOf("@playwright/test"))("the adoption guide on Playwright", () => {
  const pages = {};
  const site = useSite(pages);

  test("records, prunes, shows all logs, and fails on new noise", async () => {
    const steps = stepsFor("Playwright");
    // What the user's config has already.
    const own = `baseURL: "${site.origin}", launchOptions: ${JSON.stringify(launchOptions())},`;
    const config = steps.files["playwright.config.ts"].replace("use: {", `$& ${own}`);
    const project = new Project({ ...steps.files, "playwright.config.ts": config });
    await expectStepsToWork(project, steps, (statements) => {
      pages["/"] = `<title>Shop</title><script>${statements}</script>`;
    });
  });
});
