export * from "../../matchers/failure-text";
export { failureOf } from "../../watch/failure";
export { platform } from "../../platform/platform";
