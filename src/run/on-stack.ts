import { PLUMBING } from "../core/call/frames";
import { type CallSite, callSites } from "../core/call/trace";
import { normalPath } from "../platform/paths";

function isAmong(sites: readonly CallSite[], paths: readonly string[]): boolean {
  const wanted = paths.map(normalPath).flatMap((path) => [path, encodeURI(path)]);
  // A frame names a path, a file's URL, or the address at which a browser was served that path.
  return sites.some((site) => {
    const file = normalPath(site.getFileName() ?? "");
    return wanted.some((path) => file.includes(path));
  });
}

/** Whether code in one of these files has led to this call. */
export const isOnStack = (paths: readonly string[]): boolean =>
  isAmong(callSites(isOnStack as never), paths);

/** Whether one of these files has made the call, and has not just loaded a module that makes it. */
export function isCalledBy(paths: readonly string[]): boolean {
  const sites = callSites(isCalledBy as never);
  const loader = sites.findIndex((site) => site.isAsync() || /^node:/.test(site.getFileName()!));
  // An entry of ours may be a setup file too.
  const isUsers = (site: CallSite): boolean => !PLUMBING.test(normalPath(site.getFileName() ?? ""));
  return isAmong(sites.slice(0, loader < 0 ? undefined : loader).filter(isUsers), paths);
}
