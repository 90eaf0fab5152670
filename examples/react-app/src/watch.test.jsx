import { render } from "@testing-library/react";
import mockConsole from "mock-console-kit";
import { watchConsole } from "mock-console-kit/jest";
import { captureOwnerStack } from "react";
import { Basket, Checkout, Total } from "./shop";

// A real suite makes this call once, in a setup file.
watchConsole({
  ownerStack: captureOwnerStack,
  rules: [{ match: { from: "react-dom", message: /unique "key" prop/ } }],
});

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

test("with ownerStack, a warning points at the component and not at render()", () => {
  const mock = mockConsole("error", ["without an `onChange` handler"]);

  render(<Checkout />);

  expect(mock.calls[0].location.file).toMatch(/shop\.jsx$/);
});
