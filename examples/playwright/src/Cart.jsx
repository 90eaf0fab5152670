import { warn } from "./logger.js";

export function Cart({ order }) {
  const pay = () => warn("card expired", order);
  const redeem = () => {
    const cause = { status: 410, coupon: { code: "SPRING" } };
    throw new Error("coupon refused", { cause });
  };
  return (
    <p>
      <button onClick={pay}>Pay</button>
      <button onClick={redeem}>Redeem</button>
    </p>
  );
}
