const { VITEST, when } = require("../support/project");
const { onVitest, watched } = require("../support/runners");

const SLOW = `export async function resolve(name, context, next) {
  if (name.endsWith("/runners.js")) await new Promise((done) => setTimeout(done, 500));
  return next(name, context);
}`;
const url = (source) => `data:text/javascript,${encodeURIComponent(source).replaceAll("'", "%27")}`;
const REGISTER = `import { register } from "node:module"; register(${JSON.stringify(url(SLOW))});`;

when(VITEST >= 3.02 && VITEST < 4.01)("Vitest before 4.1", () => {
  test("waits for its runner's module, however slowly that loads, and gains no suite", async () => {
    const files = {
      "a.test.js": `test("quiet", () => {}); test("noisy", () => { console.error("heard"); });`,
      "skipped.test.js": `console.error("at the top"); test.skip("skipped", () => {});`,
    };
    const env = { NODE_OPTIONS: `--import=${url(REGISTER)}` };
    const run = await watched(onVitest, files, { env });
    expect(run.test("quiet").status).toBe("passed");
    expect(run.test("noisy").message).toContain("error  heard");
    expect(run.file("skipped").message).toContain("1 unexpected console call at import:");
    expect(run.json.numTotalTestSuites).toBe(2);
  });
});
