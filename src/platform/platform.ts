import { browserPlatform } from "./browser";
import type { Platform } from "./interface";
import { nodePlatform } from "./node";

/**
 * Chosen when the package loads, not when it is built. A bundler's conditions cannot tell a browser
 * from Jest's jsdom, which runs on Node.
 */
export const platform: Platform = nodePlatform() ?? browserPlatform;
