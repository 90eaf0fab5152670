// Takes the machine out of a path: where the project lies, the temporary folder, the kind of slash.

import { normalPath, pathWithin } from "../platform/paths";
import { platform } from "../platform/platform";
import { escapeRegExp } from "../support/text";
import { GAP, type Marked, type Part, fixed, markAll, unshown } from "./parts";

interface Folder {
  readonly path: string;
  /** What a shape calls it. */
  readonly name: string;
}

const TEMPORARY = "<tmp>";
/** Where the log of another process may point, whatever our own variables say. */
const USUAL_TEMPORARY =
  /^(?:(?:[A-Z]:(?:\/Windows)?|(?:\/private)?(?:\/var)?)\/te?mp|(?:\/private)?\/var\/folders\/[^/]+\/[^/]+\/T|.*\/AppData\/Local\/Temp)(?=\/|$)/i;

const NAME = String.raw`[^\s"'\x60()<>[\]{},;\\/\ufdd0]+`;
/** A string that is printed as code has each backslash doubled, and twice that within JSON. */
const SLASHES = String.raw`[\\/]{1,4}`;
const BACKSLASH = /(?:\\\\)+|\\(?!")/g;

const SLASH: Marked = { text: "/", shape: "/", accepts: { chars: ["\\\\", "/"] } };
const LAST_SLASH = fixed("[\\\\/]", "/", "\\");
const START = fixed("(\\/|\\w:|file:)", "/", "C:");

const fromVariables = (name: string, variables: readonly string[]): Folder[] =>
  variables.map((one) => ({ name, path: normalPath(platform.environmentVariable(one) ?? "") }));

function knownFolders(rootDir: string): Folder[] {
  const root = normalPath(rootDir).replace(/\/$/, "");
  const homes = fromVariables("~", ["HOME", "USERPROFILE"]);
  // A neighbour in a monorepo. A route such as /home/feed shares too little with the root.
  const above = ["..", "../..", "../../.."]
    .map((name, up) => ({
      name,
      path: root
        .split("/")
        .slice(0, -up - 1)
        .join("/"),
    }))
    .filter(({ path }) => path.split("/").length > 2)
    .filter(({ path }) => homes.every((home) => pathWithin(path, home.path) === undefined));
  return [
    { name: ".", path: root },
    ...fromVariables(TEMPORARY, ["TMPDIR", "TEMP", "TMP"]),
    ...above,
    ...homes,
  ]
    .map(({ name, path }) => ({ name, path: path.replace(/\/$/, "") }))
    .filter(({ path }) => /\/./.test(path));
}

/** The innermost folder that holds the path, and the names that follow it. */
function locate(path: string, known: readonly Folder[]): [Folder, string[]] | undefined {
  const inPackage = path.lastIndexOf("/node_modules/");
  if (inPackage > 0)
    return [{ name: ".", path: path.slice(0, inPackage) }, path.slice(inPackage + 1).split("/")];
  const usual = USUAL_TEMPORARY.exec(path)?.[0];
  const [folder] = [known[0] ?? [], usual ? { name: TEMPORARY, path: usual } : [], known]
    .flat()
    .filter((one) => pathWithin(one.path, path) !== undefined)
    .sort((a, b) => b.path.length - a.path.length);
  if (!folder) return undefined;
  const names = pathWithin(folder.path, path)!.split("/").filter(Boolean);
  // The first name in a temporary folder is the random one.
  return [folder, names.slice(folder.name === TEMPORARY ? 1 : 0)];
}

const withSlashes = (names: readonly string[]): Part[] =>
  names.flatMap((name, at) => (at ? [SLASH, name] : name));

function markPath(found: string, known: readonly Folder[]): Part[] | undefined {
  const path = normalPath(found.startsWith("file:") ? found.replaceAll("%20", " ") : found);
  const [folder, names] = locate(path, known) ?? [];
  if (!folder || !names) {
    // What `/data` resolves to on Windows has a drive.
    const start = /^(?:file:\/\/)?(?:\/?[a-z]:)?/i.exec(found)![0];
    return start ? [unshown(start), found.slice(start.length)] : undefined;
  }
  const machine: Marked = /\s/.test(folder.path) ? GAP : { ...GAP, accepts: { chars: ["\\S"] } };
  if (!names.length) return [START, { ...machine, shape: folder.name }];
  const shape = folder.name === "." ? "" : `${folder.name}/`;
  return [{ ...machine, shape }, LAST_SLASH, ...withSlashes(names)];
}

/** Gives the function that marks the paths of a project's messages. */
export function pathMarker(rootDir: string): (parts: readonly Part[]) => Part[] {
  const known = knownFolders(rootDir);
  // Only a folder that we know can have a space or a bracket in it, and still be seen as one path.
  const spelt = known
    .flatMap(({ path }) => [path, path.replaceAll(" ", "%20")])
    .sort((a, b) => b.length - a.length)
    .map((path) => `/?${escapeRegExp(path).replaceAll("\\/", SLASHES)}(?!${NAME})|`);
  const absolute = new RegExp(
    String.raw`(?:(?<![\w.:/\\~-])|(?<=\\n))(?:file://)?(?:${spelt.join("")}(?:/?[a-z]:${SLASHES}|/)${NAME})(?:${SLASHES}${NAME})*`,
    "gi",
  );
  return (parts) =>
    markAll(
      markAll(parts, absolute, ([found]) => markPath(found, known)),
      BACKSLASH,
      () => [SLASH],
    );
}
