// The same as /jest, with the matcher types of @jest/globals.
export * from "./jest";
