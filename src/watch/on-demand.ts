// The large parts of the watch, which a quiet file has no use for. Under Jest they are loaded outside
// the sandbox, once for all of a process's files. So they must get all that they know of a file
// from their arguments: they see neither its console nor its shared state.

export { failureOf } from "./failure";
export { FileBaseline } from "../baseline/file-baseline";

export type OnDemand = typeof import("./on-demand");
