import { useEffect } from "react";

// Each component has a flaw that React itself warns about.

export function Basket({ items }) {
  return (
    <ul>
      {items.map((item) => (
        <li>{item}</li>
      ))}
    </ul>
  );
}

export function Coupon({ code }) {
  return <input aria-label="Coupon" value={code} />;
}

export function Total({ amount }) {
  useEffect(() => console.log("total shown:", amount), [amount]);
  return (
    <p>
      <div>{amount} €</div>
    </p>
  );
}

export function Checkout() {
  return (
    <form>
      <Coupon code="SPRING" />
    </form>
  );
}
