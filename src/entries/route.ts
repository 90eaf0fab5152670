export type { ConsoleCall } from "../core/call/call";
export { createMemoryConsole, type MemoryConsole } from "../route/memory-console";
export type { RouteOptions } from "../route/options";
export { routeConsole } from "../route/route";
