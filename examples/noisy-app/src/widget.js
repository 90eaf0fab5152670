// A price widget that partners embed, on Vue.
import { createApp, h } from "vue";

const Price = {
  name: "Price",
  props: { cents: Number, currency: { type: String, required: true } },
  render: ({ cents }) => h("b", String(cents / 100)),
};

export function mountPrice(cents) {
  const container = document.createElement("div");
  createApp({ name: "Widget", render: () => h(Price, { cents }) }).mount(container);
  return container;
}
