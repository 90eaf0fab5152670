// The shop, on React 19. Each component has a flaw that a library warns about.
import { useEffect, useState } from "react";
import { FormattedMessage, IntlProvider } from "react-intl";

export const PRODUCTS = Array.from({ length: 30 }, (_, id) => ({ id, name: `Tea no. ${id}` }));

export function Stock({ id }) {
  const [stock, setStock] = useState("…");
  useEffect(() => void Promise.resolve().then(() => setStock(id * 3)), [id]);
  return <span>{stock}</span>;
}

export function Product({ id, name }) {
  return (
    <IntlProvider locale="de" defaultLocale="en" messages={{}}>
      <h2>{name}</h2>
      <Stock id={id} />
      <input aria-label="Amount" value={1} />
      {["buy", "save", "share"].map((action) => (
        <FormattedMessage id={`product.${action}`} defaultMessage={action} />
      ))}
    </IntlProvider>
  );
}
