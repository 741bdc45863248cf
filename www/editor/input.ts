// One input: its name, each thing that is known of it, and what that comes to.
import { html, nothing, type TemplateResult } from "lit";
import { diagnosticList, iconButton, type Part } from "../controls";
import type { InputDescription } from "../engine/editing";
import type { Diagnostic } from "../engine/types";
import { amount, estimate, grouped, number, symbol, withUnit } from "../format";
import { t, term } from "../messages";
import { removeInput, renameInput } from "./edits";
import type { Form } from "./form";
import { identity, solveButton } from "./identity";
import { partFields } from "./part";
import { dotPlot, shapePicture } from "./pictures";
import { clear } from "./shelf";
import { listAt, type Quantity, textOf } from "./tables";

export interface Row extends Quantity {
  isUsed: boolean;
  remarks: Diagnostic[];
  /** Filled inputs that no equation uses, which this empty one may be a new name for. */
  orphans: string[];
  /** Whether it is empty, and some equation may be meant to be solved for it. */
  mayBeUnknown: boolean;
}

function divisorText(divisor: number): string {
  const square = [2, 3, 6, 12].find((own) => Math.abs(divisor ** 2 - own) < 1e-9);
  return square ? `√${square}` : number(divisor);
}

function explanation({ components, readings, u }: InputDescription, { table }: Row): Part {
  const unit = textOf(table.unit);
  const shapes = components.map(
    (own) =>
      html`<span
        >${shapePicture(own.shape)}${term("distribution", own.distribution)}${own.divisor === 1 ? "" : `, ${t("divisor", { divisor: divisorText(own.divisor) })}`}${components.length > 1 ? `: ${amount(own.u, unit)}` : ""}</span
      >`,
  );
  if (!readings) return shapes;
  const figures = {
    n: grouped(readings.n),
    mean: withUnit(estimate(readings.mean, u), unit),
    s: amount(readings.s, unit),
    percent: number(100 * readings.relative_u_of_u, 2),
  };
  return [
    dotPlot(listAt(table, ["readings"]), readings.mean),
    html`<span class="wide">${t("readings", figures)}</span>`,
    shapes,
  ];
}

export function inputRow(form: Form, row: Row): TemplateResult {
  const { name, path, table, isUsed, remarks, orphans } = row;
  const described = form.core.describeInput(name, table, form.lang);
  const [components, isUnfolded] = [listAt(table, ["components"]), form.unfolded.has(name)];
  const fold = (): void => {
    if (!form.unfolded.delete(name)) form.unfolded.add(name);
    form.redraw();
  };
  const component = (_: unknown, index: number): TemplateResult => {
    const [own, called] = [[...path, "components", String(index)], `${name} (${index + 1})`];
    const remove = (): void => {
      // Those after it move up, and must not find what was put by at their new places.
      clear(form.workspace.shelf, [...path, "components"]);
      form.set(own, undefined);
    };
    return html`<div class="fields component">
      ${partFields(form, row, own, called)}${iconButton("✕", t("remove", { name: called }), remove)}
    </div>`;
  };
  const adopt = (orphan: string): TemplateResult =>
    html`<button @click=${() => form.workspace.edit((document) => renameInput(document, orphan, name, form.core))}>
      ${t("rename", { from: orphan, to: name })}
    </button>`;
  const description = t("field_of", { field: t("field.description"), name });
  return html`<fieldset class="input" aria-label=${name} ?disabled=${form.isLocked(name)}>
    <div class="head">
      ${symbol(name)}
      ${form.field({ path: [...path, "description"], label: t("field.description"), name: description, placeholder: t("field.description"), holds: "text", style: "plain" })}
      ${"u" in described && described.u > 0 ? html`<span class="u"><var>u</var> = ${amount(described.u, textOf(table.unit))}</span>` : nothing}
      ${isUsed ? nothing : iconButton("✕", t("remove", { name }), () => form.workspace.edit((document) => removeInput(document, path)))}
    </div>
    <div class="fields">${partFields(form, row, path, name)}</div>
    ${isUnfolded ? identity(form, row) : nothing} ${components.slice(0, 50).map(component)}
    ${components.length > 50 ? html`<p class="muted">${t("long_list")}</p>` : nothing}
    <div class="foot">
      ${"u" in described ? explanation(described, row) : nothing}
      <span class="actions">
        <button
          class="quiet"
          aria-label="${t("add_component")}: ${name}"
          @click=${() => form.set([...path, "components"], [...components, { resolution: "" }])}
        >
          + ${t("add_component")}
        </button>
        <button class="quiet" aria-label="${t("more")}: ${name}" aria-expanded=${isUnfolded} @click=${fold}>
          ${t("more")}
        </button>
      </span>
    </div>
    ${diagnosticList(remarks, undefined, ({ code }) => (code === "no_value" ? [orphans.map(adopt), row.mayBeUnknown ? solveButton(form, row) : nothing] : nothing))}
  </fieldset>`;
}
