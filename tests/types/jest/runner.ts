import mockConsole from "mock-console-kit";

export { watchConsole } from "mock-console-kit/jest";

mockConsole("log", jest);

const globalExpect = expect;
export { globalExpect as expect };
