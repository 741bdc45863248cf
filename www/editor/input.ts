// One input: its name, its value, and each thing that is known of it.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { diagnosticList, iconButton, type Part, select, typed } from "../controls";
import type { InputDescription } from "../engine/editing";
import type { Diagnostic } from "../engine/types";
import { amount, estimate, grouped, number, symbol, withUnit } from "../format";
import { said, t, term } from "../messages";
import { removeInput, renameInput } from "./edits";
import type { Field, Form } from "./form";
import { asKind, keysShown, type Kind, KIND_NAMES, kindOf, shapeOf, shapesOf, showsValue, tidied } from "./kinds";
import { dotPlot, shapePicture } from "./pictures";
import { isEmpty, listAt, type Path, type Quantity, setAt, type Table, tableAt, textOf, valueAt } from "./tables";

export interface Row extends Quantity {
  isUsed: boolean;
  remarks: Diagnostic[];
  /** Filled inputs that no equation uses, which this empty one may be a new name for. */
  orphans: string[];
}

function changeKind(form: Form, { name, path: own }: Row, path: Path, kind: string, shape = ""): void {
  const [{ shelf }, id] = [form.workspace, path.join("\n")];
  form.workspace.edit((document) => {
    const part = tableAt(document, path);
    const { unit, description, value } = part;
    shelf.set(id, { ...shelf.get(id), ...part });
    shelf.set(`${id}\n${kindOf(part)}`, part);
    if (kind === "unknown") {
      removeInput(document, own);
      setAt(document, ["outputs", name], { description, unit, guess: value ?? 1 });
    } else if (kind === "complex") {
      setAt(document, own, { re: part, im: { unit, value: 0 } });
    } else {
      const earlier = { latest: shelf.get(id) ?? {}, ofKind: shelf.get(`${id}\n${kind}`) };
      setAt(document, path, asKind(part, kind as Kind, shape, earlier, path !== own));
    }
  });
}

/** A pasted table goes to the readers; a plain list of numbers is simply typed. */
function onPaste(form: Form, name: string, takesList: boolean): (event: ClipboardEvent) => void {
  return (event) => {
    const text = event.clipboardData?.getData("text/plain").trim() ?? "";
    const lines = text.split(/[\r\n]+/).map((line) => line.trim());
    const isPlain = takesList && lines.every((line) => /^[-+−]?\d*[.,]?\d+(e[-+]?\d+)?$/i.test(line));
    if (lines.length < 2 || isPlain) return;
    event.preventDefault();
    form.importText(text, name);
  };
}

/** `12.3(4) mm` in the field of the value fills the others too. */
function spread(form: Form, path: Path, text: string): void {
  const [read, part] = [form.core.readNumber(text), tableAt(form.workspace.document, path)];
  if (!read || (read.rest === "" && read.u === undefined)) return;
  const takesU = read.u === undefined || ["constant", "standard"].includes(kindOf(part));
  if (takesU && (read.rest === "" || [undefined, read.rest].includes(part.unit as string)))
    form.set(path, { ...part, value: read.value, unit: read.rest || part.unit, u: read.u ?? part.u });
}

/** The fields of an input's own keys, or of a component. */
function partFields(form: Form, row: Row, path: Path, called: string): Part {
  const part = tableAt(form.document, path);
  const [kind, isComponent] = [kindOf(part), path !== row.path];
  const named = (field: string): string => t("field_of", { field, name: called });
  const field = (key: string, more: Partial<Field> = {}): Part => {
    const label = said(`page.field.${key}`) ?? key;
    const isList = key === "readings" || key === "sample";
    return form.field({
      path: [...path, key],
      label,
      name: named(label),
      store: (document, value) => setAt(document, path, tidied({ ...tableAt(document, path), [key]: value }, kind)),
      ...(isList ? { holds: "list", style: "wide", placeholder: t("readings_placeholder") } : {}),
      ...(isComponent || !(key === "readings" || key === "value") ? {} : { onPaste: onPaste(form, row.name, isList) }),
      ...more,
    });
  };
  const storeValue = (document: Table, value: unknown): void => {
    const read =
      typeof value === "string" && ["constant", "standard"].includes(kind) ? form.core.readNumber(value) : undefined;
    const own = read?.u !== undefined && read.rest === "" ? { value: read.value, u: read.u } : { value };
    setAt(document, path, tidied({ ...tableAt(document, path), ...own }, kind));
  };
  const kinds = KIND_NAMES.filter((own) => !isComponent || own !== "constant" || own === kind).map(
    (own): [string, string] => [
      own,
      own === "constant" && "components" in part
        ? t("kind.components")
        : (said(`page.kind.${own}`) ?? term("basis", own)),
    ],
  );
  if (path.length === 2 && !row.name.includes(".") && row.isUsed)
    kinds.push(["complex", t("kind.complex")], ["unknown", t("kind.unknown")]);
  const shapes = shapesOf(kind).map((shape): [string, string] => [shape, term("distribution", shape)]);
  const shape = shapesOf(kind).includes(shapeOf(part)) ? shapeOf(part) : "";
  return [
    isComponent ? field("name", { holds: "text", style: "long" }) : nothing,
    showsValue(part, isComponent)
      ? field("value", {
          style: textOf(part.value).length > 8 ? "value many" : "value",
          store: storeValue,
          onChange: (text) => spread(form, path, text),
        })
      : nothing,
    isComponent ? nothing : field("unit", { holds: "text", style: "short" }),
    select(t("known"), kinds, kind, (next) => changeKind(form, row, path, next), named(t("known"))),
    shapes.length > 0
      ? select(
          t("shape"),
          shape ? shapes : [["", "–"], ...shapes],
          shape,
          (next) => changeKind(form, row, path, kind, next),
          named(t("shape")),
        )
      : nothing,
    keysShown(part, form.unfolded.has(row.name)).map((key) => field(key)),
  ];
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

function nameField(form: Form, { name, path }: Row): TemplateResult {
  const [label, taken, bad] = [t("field_of", { field: t("field.name"), name }), t("name_taken"), t("bad_name")];
  const rename = (event: Event): void => {
    const [field, next] = [event.target as HTMLInputElement, typed(event).trim()];
    const { defined } = form.core.outline(textOf(form.document.model), "en");
    const isTaken =
      next !== name &&
      (!isEmpty(tableAt(form.document, ["inputs", next])) ||
        defined.includes(next) ||
        valueAt(form.document, ["outputs", next]) !== undefined);
    field.setCustomValidity(isTaken ? taken : form.core.isName(next) ? "" : bad);
    if (field.reportValidity()) form.workspace.edit((document) => renameInput(document, name, next, form.core));
  };
  return path.length > 2 || form.locks.equations
    ? html``
    : html`<label class="field long"
        ><span>${t("field.name")}</span
        ><input aria-label=${label} spellcheck="false" autocapitalize="off" .value=${live(name)} @change=${rename}
      /></label>`;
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
    return html`<div class="fields component">
      ${partFields(form, row, own, called)}${iconButton("✕", t("remove", { name: called }), () => form.set(own, undefined))}
    </div>`;
  };
  const adopt = (orphan: string): TemplateResult =>
    html`<button @click=${() => form.workspace.edit((document) => renameInput(document, orphan, name, form.core))}>
      ${t("rename", { from: orphan, to: name })}
    </button>`;
  const description = t("field_of", { field: t("field.description"), name });
  return html`<fieldset class="input" aria-label=${name} ?disabled=${form.locks.inputs.includes(name)}>
    <div class="head">
      ${symbol(name)}
      ${form.field({ path: [...path, "description"], label: t("field.description"), name: description, placeholder: t("field.description"), holds: "text", style: "plain" })}
      ${"u" in described && described.u > 0 ? html`<span class="u"><var>u</var> = ${amount(described.u, textOf(table.unit))}</span>` : nothing}
      ${isUsed ? nothing : iconButton("✕", t("remove", { name }), () => form.workspace.edit((document) => removeInput(document, path)))}
    </div>
    <div class="fields">${partFields(form, row, path, name)} ${isUnfolded ? nameField(form, row) : nothing}</div>
    ${components.slice(0, 50).map(component)}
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
    ${diagnosticList(remarks, undefined, ({ code }) => (code === "no_value" ? orphans.map(adopt) : nothing))}
  </fieldset>`;
}
