import { html, type TemplateResult } from "lit";
import type { Part } from "../controls";

/** The first cell of each row heads it. A wide table scrolls within its own frame. */
export function table(
  name: string,
  head: Part[],
  rows: Part[][],
  marked = -1,
  isHidden?: (row: number) => boolean,
): TemplateResult {
  const row = ([first, ...rest]: Part[], index: number): TemplateResult =>
    html`<tr class=${index === marked ? "marked" : ""} ?hidden=${isHidden?.(index)}>
      <th scope="row">${first}</th>
      ${rest.map((cell) => html`<td>${cell}</td>`)}
    </tr>`;
  return html`<div class="scroll" tabindex="0">
    <table aria-label=${name}>
      <thead>
        <tr>
          ${head.map((cell) => html`<th scope="col">${cell}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(row)}
      </tbody>
    </table>
  </div>`;
}

/** A shown table as [tab-separated text, HTML], which spreadsheets and word processors paste as a table. */
export function pasteable(shown: HTMLTableElement): [string, string] {
  const copy = document.createElement("table");
  copy.setAttribute("border", "1");
  const lines = Array.from(shown.rows, (row) => {
    const own = copy.insertRow();
    const texts = Array.from(row.cells, (cell) => {
      const name = cell.querySelector("var");
      // Every cell starts with a number, a name or one of our words, so none can become a formula.
      const text = cell.textContent.replace(/\s+/g, " ").trim();
      own.insertCell().append(name ? name.cloneNode(true) : text);
      return text;
    });
    return texts.join("\t");
  });
  return [lines.join("\n"), copy.outerHTML.replace(/<!--.*?-->/g, "").replace(/<(\/?)var>/g, "<$1i>")];
}
