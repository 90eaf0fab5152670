const fs = require("node:fs");
const { join } = require("node:path");
const { ROOT } = require("./pack");

const PAGES = ["README.md", ...fs.readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];
const BLOCK = /(<!-- fragment -->\s+)?^( *)```(.*)\n([^]*?)^ *```$/gm;

const read = (path) => fs.readFileSync(join(ROOT, path), "utf8");
const withoutBlocks = (page) => read(page).replace(BLOCK, "");

/**
 * A page's code blocks, or those under one of its `##` headings. A block that starts with a comment
 * such as `// setup.js` has that as its `file`.
 */
function snippets(page, heading) {
  const text = read(page);
  const all = [...text.matchAll(BLOCK)].map(
    ({ 1: mark, 2: indent, 3: language, 4: body, index }) => {
      const code = body.replace(new RegExp(`^${indent}`, "gm"), "");
      const before = text.slice(0, index);
      return {
        place: `${page}:${before.split("\n").length}`,
        section: before.match(/(?<=^## ).*/gm)?.at(-1),
        language,
        code,
        file: /^\/\/ ([\w./-]+\.\w+)\n/.exec(code)?.[1],
        isFragment: Boolean(mark),
      };
    },
  );
  if (heading === undefined) return all;
  const found = all.filter(({ section }) => section === heading);
  if (!found.length) throw new Error(`${page} has no code under "${heading}".`);
  return found;
}

/** The blocks that name their file, as a project's files. */
const filesOf = (blocks) =>
  Object.fromEntries(blocks.filter(({ file }) => file).map(({ file, code }) => [file, code]));

module.exports = { filesOf, PAGES, read, snippets, withoutBlocks };
