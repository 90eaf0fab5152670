import { callSites } from "../core/call/trace";
import { normalPath } from "../platform/paths";

/** Whether code in one of these files has led to this call. */
export function isOnStack(paths: readonly string[]): boolean {
  const wanted = paths.map(normalPath).flatMap((path) => [path, encodeURI(path)]);
  // A frame names a path, a file's URL, or the address at which a browser was served that path.
  return callSites(isOnStack as never).some((site) => {
    const file = normalPath(site.getFileName() ?? "");
    return wanted.some((path) => file.includes(path));
  });
}
