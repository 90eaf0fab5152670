import { render } from "@testing-library/react";
import { watchConsole } from "mock-console-kit/jest";
import { Basket, Total } from "./shop";

// A real suite makes this call once, in a setup file.
watchConsole({ rules: [{ match: { from: "react-dom", message: /unique "key" prop/ } }] });

test("a rule excuses a known warning", () => {
  const { container } = render(<Basket items={["tea"]} />);

  expect(container.textContent).toBe("tea");
});

test("an assertion excuses its warning, and a passing test's logs stay hidden", () => {
  render(<Total amount={12} />);

  // Without this line, the test fails and shows the warnings and the log.
  expect(console).toHaveErroredMatching(/cannot (be a descendant of|contain a nested)/);
  expect(console).toHaveLoggedMatching("total shown: 12");
});
