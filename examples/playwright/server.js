// A shop of two pages, on the port that the config names.
const { createServer } = require("node:http");

const FILES = {
  "/": `<h1>Shop</h1><a href="/pay">Pay</a><script src="/vendor/ads.js"></script><script src="/shop.js"></script>`,
  "/pay": `<h1>Pay</h1><button>Use my old card</button><script src="/pay.js"></script>`,
  "/vendor/ads.js": `console.error("ads: no slot on this page");`,
  "/shop.js": `console.log("loaded %d products", 12);`,
  "/pay.js": `document.querySelector("button").onclick = () => {
  console.info("checking the card");
  setTimeout(() => console.warn("card expired in %s", "May"), 100);
};`,
};

createServer(({ url }, response) => {
  const type = url.endsWith(".js") ? "text/javascript" : "text/html";
  response.writeHead(url in FILES ? 200 : 404, { "content-type": type }).end(FILES[url]);
}).listen(process.env.PORT, "127.0.0.1");
