export * from "../../baseline/file-baseline";
export { platform } from "../../platform/platform";
