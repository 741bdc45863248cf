// The equations: a text field with its faults underlined, and the same lines typeset.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { unsafeHTML } from "lit/directives/unsafe-html.js";
import { diagnosticList, type Part, typed } from "../controls";
import type { Outline } from "../engine/editing";
import type { Diagnostic, Span } from "../engine/types";
import { t } from "../messages";
import { replaceSpan, setEquations } from "./edits";
import type { Form } from "./form";
import { textOf } from "./tables";

/** About sixty terms. A longer line is no easier to read typeset, and slow to lay out. */
const LONGEST_MARKUP = 8000;

function marked(text: string, spans: Span[]): Part {
  return text.split("\n").map((line, index) => {
    const own = spans.filter((span) => span.line === index + 1).sort((a, b) => a.column - b.column);
    if (own.length === 0) return `${line}\n`;
    const characters = [...Array.from(line), " "];
    let done = 0;
    const parts = own.map(({ column, length }): Part => {
      const [before, start] = [done, Math.max(done, column - 1)];
      done = Math.max(done, column - 1 + Math.max(length, 1));
      return [characters.slice(before, start).join(""), html`<mark>${characters.slice(start, done).join("")}</mark>`];
    });
    return [parts, `${characters.slice(done).join("")}\n`];
  });
}

/** A text field over a copy of its text, which bears the marks and gives it its height. */
export function markedField(
  label: string,
  text: string,
  spans: Span[],
  change: ((text: string) => void) | undefined,
  placeholder = "",
): TemplateResult {
  // prettier-ignore
  return html`<div class="marked-field"><div aria-hidden="true">${marked(text, spans)}</div><textarea aria-label=${label} aria-invalid=${spans.length > 0} placeholder=${placeholder} rows="1" spellcheck="false" autocapitalize="off" ?readonly=${!change} .value=${live(text)} @input=${(event: Event) => change?.(typed(event))}></textarea></div>`;
}

export function equations(form: Form, outline: Outline, faults: Diagnostic[]): TemplateResult {
  const { core, workspace } = form;
  const text = textOf(form.document.model);
  const change = (next: string): void =>
    workspace.edit((document) => setEquations(document, next, core, workspace.shelf), "model");
  const unfilled = form.faults.filter(({ code }) => code === "no_value").map(({ input }) => input);
  const spans = [
    ...form.faults.flatMap(({ span }) => span ?? []),
    ...outline.uses.filter(({ name }) => unfilled.includes(name)).map(({ span }) => span),
  ];
  const mend = ({ span, suggestion, code }: Diagnostic): Part => {
    if (form.locks.equations || !span) return nothing;
    if (suggestion)
      return html`<button @click=${() => change(replaceSpan(text, span, suggestion))}>
        ${t("write", { text: suggestion })}
      </button>`;
    return code === "unknown_name" ? html`<button @click=${() => change(text)}>${t("add_input")}</button>` : nothing;
  };
  return html`${markedField(t("equations"), text, spans, form.locks.equations ? undefined : change, t("equations_placeholder"))}
    <div class="math">
      ${outline.math.filter((line) => line.length < LONGEST_MARKUP).map((line) => html`<p tabindex="0">${unsafeHTML(line)}</p>`)}
    </div>
    <div role="alert">${diagnosticList(faults, "equations", mend)}</div>`;
}
