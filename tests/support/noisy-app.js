const fs = require("node:fs");
const { join } = require("node:path");
const { ROOT } = require("./pack");

const APP = join(ROOT, "examples/noisy-app");
const read = (name) => fs.readFileSync(join(APP, name), "utf8");

/** The example's sources, by their paths. */
const appFiles = () =>
  Object.fromEntries(
    fs.readdirSync(join(APP, "src")).map((name) => [`src/${name}`, read(`src/${name}`)]),
  );

/** Each runner's options for it, as source. */
const APP_CONFIG = {
  Jest: `...${JSON.stringify(require(join(APP, "jest.config.js")))}, testRegex: "\\\\.test\\\\.jsx?$", moduleFileExtensions: ["js", "jsx", "json"]`,
  Vitest: `...${read("vitest.config.mjs").replace(/export default|;/g, "")}.test`,
};

module.exports = { APP_CONFIG, appFiles };
