const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { ROOT } = require("../support/pack");
const { DIFFERENCES, PROFILES } = require("./profiles");

/** The cells of the table under a heading, without its own heading. */
function table(heading) {
  const page = readFileSync(join(ROOT, "docs/support.md"), "utf8");
  const rows = page.split(`## ${heading}\n`)[1].split("\n## ")[0].match(/^\|.*/gm);
  return rows.slice(2).map((row) =>
    row
      .split("|")
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
}

test("the support page lists what each runner is tested for", () => {
  expect(table("Runners")).toEqual(
    PROFILES.map(({ title, features }) => [
      title,
      ...["mock", "watch", "reporter"].map((name) => (features.includes(name) ? "yes" : "")),
    ]),
  );
});

test("the support page lists every difference", () => {
  const runnersWith = (name) =>
    PROFILES.filter(({ differences }) => differences?.includes(name)).map(({ title }) => title);
  expect(table("Differences")).toEqual(
    Object.entries(DIFFERENCES).map(([name, text]) => [runnersWith(name).join("; "), text]),
  );
});
