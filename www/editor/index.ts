// The model, as a form or as its source.
import { html, nothing, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import { diagnosticList, type Part } from "../controls";
import type { Outline } from "../engine/editing";
import type { Diagnostic } from "../engine/types";
import { t } from "../messages";
import { removeInput, usedNames, whole } from "./edits";
import { equations, markedField } from "./equations";
import type { Form } from "./form";
import { inputRow, type Row } from "./input";
import { correlations, outputs, settings } from "./sections";
import { isEmpty, isWithin, quantities, textOf } from "./tables";

export function sourceView(form: Form, isLocked: boolean): TemplateResult {
  const spans = form.faults.flatMap(({ line, column = 1, span }) =>
    line ? [{ line, column, length: span?.length ?? 200 }] : [],
  );
  const change = (text: string): void => form.workspace.type(text, "source");
  return html`${markedField(t("source_label"), form.workspace.source ?? "", spans, isLocked ? undefined : change)}
    <div class="pinned" role="alert">${diagnosticList(form.faults, "file")}</div>`;
}

function inputs(form: Form, outline: Outline): Part {
  const [all, used] = [quantities(form.document, "inputs"), usedNames(outline)];
  const unused = all.filter(({ name }) => !used.has(whole(name)) && outline.uses.length > 0 && !form.isLocked(name));
  const isImplicit = /^[^=#]*[-+*/^(][^=#]*=/m.test(textOf(form.document.model)) && !form.locks.equations;
  const orphans = unused.filter(({ path, table }) => path.length === 2 && !isEmpty(table)).map(({ name }) => name);
  const rows = all.map((own): Row => ({
    ...own,
    isUsed: used.has(whole(own.name)),
    remarks: form.remarks.filter(({ key }) => isWithin(key, own.path)),
    orphans: isEmpty(own.table) && orphans.length < 3 ? orphans : [],
    mayBeUnknown: isImplicit && isEmpty(own.table),
  }));
  const add = (): void => {
    const taken = [...all.map(({ name }) => name), ...outline.defined];
    const name = ["x", ...taken.map((_, index) => `x${index + 2}`)].find((own) => !taken.includes(own)) ?? "x";
    form.set(["inputs", name], { readings: "" });
  };
  const tidy = (): void => form.workspace.edit((document) => unused.forEach(({ path }) => removeInput(document, path)));
  // With hundreds of inputs, only the rows that change are drawn again.
  const state = (row: Row): unknown[] => [
    JSON.stringify([row, form.locks, form.unfolded.has(row.name)]),
    form.lang,
    form.draftsWithin(row.path),
  ];
  return html`<div class="heading">
      <h3>${t("inputs")}</h3>
      ${unused.length > 1 && !form.locks.equations ? html`<button class="quiet" @click=${tidy}>${t("remove_unused")}</button>` : nothing}
      ${form.locks.equations ? nothing : html`<button class="quiet" @click=${add}>+ ${t("add_readings")}</button>`}
    </div>
    ${rows.length === 0 ? html`<p class="muted">${t("no_inputs")}</p>` : nothing}
    <div class=${rows.length > 20 ? "many-inputs" : ""}>
      ${rows.map((row) => guard(state(row), () => inputRow(form, row)))}
    </div>`;
}

export function formView(form: Form): TemplateResult {
  const outline = form.core.outline(textOf(form.document.model), form.lang);
  const paths = [
    ["outputs"],
    ["correlations"],
    ["settings"],
    ...quantities(form.document, "inputs").map(({ path }) => path),
  ];
  const isHomeless = ({ key, code }: Diagnostic): boolean =>
    code !== "empty_model" && !paths.some((path) => isWithin(key, path));
  return html`${form.field({ path: ["title"], label: t("field.title"), placeholder: t("field.title"), holds: "text", style: "plain title" })}
    ${form.field({ path: ["description"], label: t("field.description"), placeholder: t("field.description"), holds: "text", style: "plain prose" })}
    ${equations(form, outline, form.faults.filter(isHomeless))} ${inputs(form, outline)}
    <fieldset ?disabled=${form.locks.equations}>${outputs(form, outline)}</fieldset>
    ${correlations(form)} ${settings(form)}`;
}
