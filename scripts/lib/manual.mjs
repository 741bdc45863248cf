// The pages of docs/ as one HTML file, in the order in which the README lists them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { marked } from "marked";
import { root } from "./system.mjs";

const STYLE = `:root{color-scheme:light dark}body{font:16px/1.55 system-ui,sans-serif;max-width:52rem;margin:auto;padding:1rem}
h1,h2{font-family:Georgia,serif}section{border-top:1px solid #888;margin-top:3rem}pre,table{display:block;overflow-x:auto}
pre{padding:.7rem;background:#8881}table{border-collapse:collapse}td,th{padding:.3rem .6rem;border-bottom:1px solid #8885;
text-align:left;vertical-align:top}code{font-size:.9em;overflow-wrap:anywhere}`;

/** @param {string} path @returns {string} */
const read = (path) => readFileSync(join(root, path), "utf8");

/** Links between pages stay within the file; those to other files of the project become plain text.
 * @param {string} markdown @returns {string} */
const render = (markdown) =>
  marked.parse(
    markdown.replace(/\[([^\]]+)\]\(\.\.\/[^)]+\)/g, "$1").replace(/\]\((?:docs\/)?([\w-]+)\.md[^)]*\)/g, "](#$1)"),
    { async: false },
  );

/** @returns {string} */
export function manual() {
  const contents = read("README.md")
    .split("\n")
    .filter((line) => line.startsWith("| [") && line.includes("(docs/"));
  const sections = contents
    .map((line) => /docs\/([\w-]+)\.md/.exec(line)?.[1])
    .map((name) => `<section id="${name}">${render(read(`docs/${name}.md`))}</section>`);
  return `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Measurand manual</title><link rel="icon" href="data:,"><style>${STYLE}</style><main><h1>Measurand manual</h1>
${render(["| Page | Topic |", "|---|---|", ...contents].join("\n"))}${sections.join("")}</main></html>`;
}
