const { createServer } = require("node:http");

/** Serves these files while a test file runs. A function answers for itself. */
function useSite(files) {
  const site = { origin: undefined, requests: [] };
  const server = createServer(({ url }, response) => {
    site.requests.push(url);
    if (typeof files[url] === "function") return files[url](response);
    const type = url.endsWith(".js") ? "text/javascript" : "text/html";
    response.writeHead(url in files ? 200 : 404, { "content-type": type }).end(files[url]);
  });
  beforeAll(async () => {
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    site.origin = `http://127.0.0.1:${server.address().port}`;
  });
  afterAll(() => new Promise((resolve) => server.close(resolve).closeAllConnections()));
  return site;
}

module.exports = { useSite };
