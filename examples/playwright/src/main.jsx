import { createRoot } from "react-dom/client";
import { Cart } from "./Cart.jsx";
import { warn } from "./logger.js";
import logo from "./logo.svg";

// Old noise, which the baseline knows. In a build, the address has a hash.
warn(`${logo} has no dark variant`);

createRoot(document.getElementById("root")).render(
  <main>
    <img src={logo} alt="" />
    <h1>Shop</h1>
    <Cart order={{ id: "A7", card: { brand: "Visa", expired: "May" } }} />
  </main>,
);
