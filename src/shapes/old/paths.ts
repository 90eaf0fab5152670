import { escapeRegExp } from "./text";
import { platform } from "../../platform/platform";

const PART = String.raw`[^\s"'\`()<>[\]{},;\\/]`;
const ABSOLUTE = new RegExp(
  String.raw`(?<![\w.:/\\~-])(?:file://)?(?:/?[A-Za-z]:)?(?:[\\/]{1,2}${PART}+)+`,
  "g",
);
const TEMPORARY =
  /^(?:(?:\/private)?(?:\/var)?\/tmp|(?:\/private)?\/var\/folders\/[^/]+\/[^/]+\/T|.*\/AppData\/Local\/Temp)(?=\/|$)/;

const withSlashes = (path: string): string =>
  path.replace(/^file:\/\/(\/(?=[A-Za-z]:))?/, "").replace(/\\+/g, "/");

/** What follows a folder in a path that lies within it. */
function within(folder: string | undefined, path: string): string | undefined {
  const start = withSlashes(folder ?? "").replace(/\/$/, "");
  return start && `${path}/`.startsWith(`${start}/`) ? path.slice(start.length) : undefined;
}

function portablePath(found: string, root: string): string {
  const path = withSlashes(found);
  const inPackage = path.lastIndexOf("/node_modules/");
  if (inPackage >= 0) return path.slice(inPackage + 1);
  const inRoot = within(root, path);
  if (inRoot !== undefined) return inRoot.slice(1) || ".";

  const temporary = TEMPORARY.exec(path)?.[0] ?? platform.environmentVariable("TMPDIR");
  // The first name in a temporary folder is the random one.
  const inTemporary = within(temporary, path)?.replace(/^\/[^/]*/, "");
  if (inTemporary !== undefined) return `<tmp>${inTemporary}`;

  const home = platform.environmentVariable("HOME") ?? platform.environmentVariable("USERPROFILE");
  // A neighbour in a monorepo. A route such as /home/feed shares too little with the root.
  const parts = root.split("/");
  for (let up = 1; up <= 3 && parts.length - up > 2; up++) {
    const folder = parts.slice(0, -up).join("/");
    const near = within(folder, path);
    if (near !== undefined && within(folder, withSlashes(home ?? "")) === undefined) {
      return Array(up).fill("..").join("/") + near;
    }
  }
  const inHome = within(home, path);
  return inHome === undefined ? path : `~${inHome}`;
}

/** Takes the machine's part out of each absolute path. */
export function withPortablePaths(text: string, rootDir: string): string {
  const root = withSlashes(rootDir);
  // A root with a space or a bracket in it would be taken for several words.
  const tidy = root.replace(/[\s"'`()<>[\]{},;]/g, "_");
  const spellings = [root, encodeURI(root)].map((one) =>
    escapeRegExp(one).replaceAll("\\/", "[\\\\/]+"),
  );
  // Starting only at the first of several slashes keeps the search linear.
  const start = root.startsWith("/") ? String.raw`(?:file://|(?<![\\/]))` : "(?:file://)?";
  const joined =
    tidy === root
      ? text
      : text.replace(new RegExp(`${start}(?:${spellings.join("|")})`, "g"), () => tidy);
  return joined.replace(ABSOLUTE, (found) => portablePath(found, tidy));
}
