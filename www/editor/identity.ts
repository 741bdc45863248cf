// What an input is, rather than what is known of it: its name, whether it is complex, and whether it is an unknown.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { type Part, typed } from "../controls";
import { t } from "../messages";
import { inCorrelations, renameInput, whole } from "./edits";
import type { Form } from "./form";
import { idOf } from "./shelf";
import { isEmpty, type Quantity, setAt, type Table, tableAt, textOf, valueAt } from "./tables";

function nameField(form: Form, name: string): TemplateResult {
  const [label, taken, bad] = [t("field_of", { field: t("field.name"), name }), t("name_taken"), t("bad_name")];
  const rename = (event: Event): void => {
    const [field, next] = [event.target as HTMLInputElement, typed(event).trim()];
    const { defined } = form.core.outline(textOf(form.document.model), "en");
    const isTaken =
      !isEmpty(tableAt(form.document, ["inputs", next])) ||
      defined.includes(next) ||
      valueAt(form.document, ["outputs", next]) !== undefined;
    field.setCustomValidity(isTaken && next !== name ? taken : form.core.isName(next) ? "" : bad);
    if (!field.reportValidity() || next === name) return;
    form.unfolded.add(next).delete(name);
    form.workspace.edit((document) => renameInput(document, name, next, form.core));
  };
  return html`<label class="field long"
    ><span>${t("field.name")}</span
    ><input aria-label=${label} spellcheck="false" autocapitalize="off" .value=${live(name)} @change=${rename}
  /></label>`;
}

/** The input goes to the shelf, and comes back when its output is unticked. */
export function solveButton({ workspace }: Form, { name, path, table }: Quantity): TemplateResult {
  const solve = (document: Table): void => {
    workspace.shelf.set(idOf("unknown", name), table);
    setAt(document, path, undefined);
    setAt(document, ["outputs", name], { description: table.description, unit: table.unit, guess: table.value || 1 });
  };
  return html`<button @click=${() => workspace.edit(solve)}>${t("solve", { name })}</button>`;
}

function complexButton({ workspace }: Form, { name, table }: Quantity): TemplateResult {
  const [real, id] = [whole(name), idOf("imaginary", whole(name))];
  const change = (document: Table): void => {
    const parts = tableAt(document, ["inputs", real]);
    if (real !== name) workspace.shelf.set(id, tableAt(parts, ["im"]));
    setAt(
      document,
      ["inputs", real],
      real === name ? { re: table, im: workspace.shelf.get(id) ?? { value: 0, unit: table.unit } } : parts.re,
    );
    inCorrelations(document, real === name ? name : `${real}.re`, [real === name ? `${name}.re` : real]);
  };
  return html`<button @click=${() => workspace.edit(change)}>
    ${t(real === name ? "make_complex" : "make_real")}
  </button>`;
}

export function identity(form: Form, input: Quantity): Part {
  if (form.locks.equations) return nothing;
  const isReal = input.path.length === 2 && !input.name.includes(".");
  const isPart = input.path.length === 3 && whole(input.name) !== input.name;
  return html`<div class="fields identity">
    ${input.path.length === 2 ? nameField(form, input.name) : nothing}
    ${isReal || isPart ? complexButton(form, input) : nothing} ${isReal ? solveButton(form, input) : nothing}
  </div>`;
}
