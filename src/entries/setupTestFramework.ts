// The path of jest-mock-console's setup file.
export * from "./jest";
