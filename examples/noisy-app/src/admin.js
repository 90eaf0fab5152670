// The old admin screens, still on React 18.
import legacy from "noisy-app-react-18";

const { React, createRoot } = legacy;
const { act, createElement } = React;

const NOUNS = ["Order", "Customer", "Refund", "Coupon", "Stock", "Report"];
const VIEWS = ["List", "Form", "Card", "Chart", "Filter", "Toolbar"];

export const SCREENS = NOUNS.flatMap((noun) => VIEWS.map((view) => noun + view)).map((name) => {
  const Screen = ({ title }) => createElement("section", null, title);
  return Object.assign(Screen, { displayName: name, defaultProps: { title: name } });
});

export const Rows = ({ rows }) =>
  createElement(
    "table",
    null,
    rows.map((row) => createElement("tr", null, row)),
  );

export function show(Component, props) {
  const container = document.createElement("div");
  globalThis.IS_REACT_ACT_ENVIRONMENT = true;
  act(() => createRoot(container).render(createElement(Component, props)));
  return container;
}
