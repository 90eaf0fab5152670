import { Rows, SCREENS, show } from "./admin";

for (const Screen of SCREENS) {
  test(`${Screen.displayName} has its title`, () => {
    expect(show(Screen).textContent).toBe(Screen.displayName);
  });
}

test("a table has its rows", () => {
  expect(show(Rows, { rows: ["a", "b"] }).querySelectorAll("tr")).toHaveLength(2);
});
