export * from "../../shapes/old";
export { platform } from "../../platform/platform";
