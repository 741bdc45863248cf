// Each step as a student would write it. The core sets the MathML, and escapes the user's text in it.
import { html, nothing, type TemplateResult } from "lit";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import { ask } from "../engine/pool";
import { t } from "../messages";
import type { Shown } from "./shown";

interface Step {
  title: string;
  text: string;
  lines: string[];
}

export function working({ evaluator: { source }, output, own, lang, later }: Shown): TemplateResult {
  const key = `${output} ${lang} ${source}`;
  const answer = later("working", key, async () => ({
    key,
    steps: JSON.parse(await ask("working", source, output, lang)) as Step[],
  }));
  if (!answer) return html`<p class="muted waiting">${t("loading")}</p>`;
  const step = ({ title, text, lines }: Step, index: number): TemplateResult =>
    html`<li>
      <h3>${title}</h3>
      <p class="muted">${text}</p>
      <div class="math" tabindex="0">${lines.map((line) => html`<p>${unsafeHTML(line)}</p>`)}</div>
      ${index === answer.steps.length - 1 ? html`<p class="conclusion">${own.statement.text}</p>` : nothing}
    </li>`;
  return html`<ol class="working ${answer.key === key ? "" : "stale"}">
    ${answer.steps.map(step)}
  </ol>`;
}
