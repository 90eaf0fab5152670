// Stands in front of the CommonJS bundle of each entry that Jest loads for every test file.
import { compileOnce } from "../runners/jest-loader";

/** The bundle's path from this file. The build fills it in. */
declare const BUNDLE: string;

const run = compileOnce(__dirname + BUNDLE.slice(1));
if (run) run(module, module.exports, require);
// eslint-disable-next-line @typescript-eslint/no-require-imports -- also what bundlers follow
else module.exports = require(BUNDLE) as unknown;
