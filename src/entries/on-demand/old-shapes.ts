export * from "../../shapes/old";
