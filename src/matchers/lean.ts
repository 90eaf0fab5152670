import { onDemand } from "../platform/on-demand";
import { matchersWith } from "./matchers";

/** For the runners' entries, which each test file loads. The root may be bundled, and has all of its code. */
export const leanMatchers = matchersWith(() => onDemand("failure-text"));
