export * from "../../baseline/file-baseline";
