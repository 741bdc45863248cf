// The form's outputs, correlations and settings.
import { html, nothing, type TemplateResult } from "lit";
import { checkbox, diagnosticList, iconButton, type Part, select } from "../controls";
import type { Outline } from "../engine/editing";
import { symbol } from "../format";
import { type Key, said, t, term } from "../messages";
import { lastNames } from "./edits";
import type { Field, Form } from "./form";
import { idOf } from "./shelf";
import { isEmpty, isWithin, listAt, quantities, setAt, type Table, tableAt, textOf, valueAt } from "./tables";

function faultsWithin(form: Form, key: string): Part {
  return diagnosticList(form.faults.filter((fault) => isWithin(fault.key, [key])));
}

export function outputs(form: Form, outline: Outline): Part {
  const listed = quantities(form.document, "outputs");
  const shown = listed.length > 0 ? listed.map(({ name }) => name) : lastNames(outline);
  const names = [...new Set([...shown, ...outline.defined.slice(0, 50)])];
  // The first change to one output lists them all, or it would be the only one.
  const list = (document: Table): void => {
    if (listed.length === 0) for (const name of shown) setAt(document, ["outputs", name], {});
  };
  const row = (name: string): TemplateResult => {
    const path = listed.find((own) => own.name === name)?.path ?? ["outputs", name];
    const field = (key: "unit" | "description" | "guess", more: Partial<Field>): Part => {
      const label = t(`field.${key}`);
      const store = (document: Table, value: unknown): void => {
        list(document);
        setAt(document, [...path, key], key === "guess" ? (value ?? "") : value);
      };
      return form.field({ path: [...path, key], label, name: t("field_of", { field: label, name }), store, ...more });
    };
    const own = tableAt(form.document, path);
    const tick = (isStated: boolean): void =>
      form.workspace.edit((document) => {
        const id = idOf("outputs", name);
        list(document);
        if (!isStated) form.workspace.shelf.set(id, own);
        setAt(document, path, isStated ? (form.workspace.shelf.get(id) ?? {}) : undefined);
        if ("guess" in own)
          setAt(document, ["inputs", name], form.workspace.shelf.get(idOf("unknown", name)) ?? { unit: own.unit });
        if (isEmpty(tableAt(document, ["outputs"]))) document.outputs = undefined;
      });
    return html`<div class="fields output">
      ${checkbox(symbol(name), shown.includes(name), tick)}
      ${shown.includes(name) ? [field("unit", { holds: "text", placeholder: t("automatic") }), "guess" in own ? field("guess", {}) : nothing, field("description", { holds: "text", style: "grow" })] : nothing}
    </div>`;
  };
  return names.length === 0
    ? faultsWithin(form, "outputs")
    : html`<h3>${t("outputs")}</h3>
        ${names.map(row)}${faultsWithin(form, "outputs")}`;
}

export function correlations(form: Form): Part {
  const [links, inputs] = [listAt(form.document, ["correlations"]), quantities(form.document, "inputs")];
  const names = inputs.map(({ name }) => name).filter((name) => !form.isLocked(name));
  const row = (link: unknown, index: number): TemplateResult => {
    const path = ["correlations", String(index)];
    const between = listAt(link, ["between"]).map(textOf);
    const [called, isSimultaneous] = [between.join(", "), valueAt(link, ["from_readings"]) === true];
    const named = (field: string): string => t("field_of", { field, name: called });
    const member = (own: string, place: number): TemplateResult => {
      const others = [...new Set([own, ...names.filter((name) => !between.includes(name))])].filter(Boolean);
      const choose = (next: string): void =>
        form.set([...path, "between"], between.toSpliced(place, 1, ...(next ? [next] : [])));
      const label = t("member", { number: place + 1 });
      return select(
        label,
        [["", "–"], ...others.map((name): [string, string] => [name, name])],
        own,
        choose,
        named(label),
      );
    };
    const changeKind = (kind: string): void => {
      const id = idOf("correlations", called);
      if (!isSimultaneous) form.workspace.shelf.set(id, tableAt(link, []));
      form.set(
        path,
        kind === "r" ? { between, r: form.workspace.shelf.get(id)?.r ?? "" } : { between, from_readings: true },
      );
    };
    return html`<fieldset class="fields correlation" aria-label=${called} ?disabled=${between.some(form.isLocked)}>
      ${between.length > 12 ? html`<p class="wide">${called}</p>` : (between.length < names.length ? [...between, ""] : between).map(member)}
      ${select(
        t("known"),
        [
          ["r", t("stated_r")],
          ["readings", t("simultaneous")],
        ],
        isSimultaneous ? "readings" : "r",
        changeKind,
        named(t("known")),
      )}
      ${isSimultaneous ? nothing : form.field({ path: [...path, "r"], label: "r", name: named("r"), style: "short" })}
      ${iconButton("✕", t("remove", { name: called }), () => form.set(path, undefined))}
    </fieldset>`;
  };
  const add = (): void => {
    const read = inputs.filter(
      ({ name, table }) =>
        !form.isLocked(name) &&
        Array.isArray(table.readings) &&
        table.readings.length === listAt(inputs.find((own) => own.table.readings)?.table, ["readings"]).length,
    );
    const link =
      read.length > 1 && links.length === 0
        ? { between: read.map(({ name }) => name), from_readings: true }
        : { between: names.slice(0, 2), r: "" };
    form.set(["correlations"], [...links, link]);
  };
  if (names.length < 2 && links.length === 0) return nothing;
  return html`<div class="heading">
      <h3>${t("correlations")}</h3>
      <button class="quiet" ?disabled=${names.length < 2} @click=${add}>+ ${t("add_correlation")}</button>
    </div>
    ${links.slice(0, 50).map(row)} ${links.length > 50 ? html`<p class="muted">${t("long_list")}</p>` : nothing}
    ${faultsWithin(form, "correlations")}`;
}

const METHODS = [
  "student",
  "normal",
  "convolution",
  "mcm",
  "pn",
  "pn_table",
  "analytic",
  "three_distributions",
  "dominant_rectangular",
  "dominant_trapezoid",
  "fixed",
];
/** The first choice is the default. */
const CHOICES = {
  order: ["1", "2"],
  interval: ["symmetric", "shortest"],
  dof_rounding: ["truncate", "none"],
  rounding: ["nearest", "up", "ea"],
  units: ["check", "labels"],
};

export function settings(form: Form): TemplateResult {
  const own = tableAt(form.document, ["settings"]);
  const field = (key: string, placeholder: string, more: Partial<Field> = {}): Part =>
    form.field({ path: ["settings", key], label: t(`setting.${key}` as Key), placeholder, style: "long", ...more });
  const method =
    "coverage" in own ? (METHODS.find((name) => name === textOf(own.coverage).toLowerCase()) ?? "fixed") : "student";
  const chooseMethod = (next: string): void => form.set(["settings", "coverage"], next === "fixed" ? 2 : next);
  const choice = ([key, values]: [string, string[]]): TemplateResult =>
    select(
      t(`setting.${key}` as Key),
      values.map((value) => [value, said(`page.setting.${key}.${value}`) ?? value]),
      textOf(own[key] ?? values[0]).toLowerCase(),
      (value) => form.set(["settings", key], Number(value) || value),
    );
  const isAdaptive = textOf(own.trials).toLowerCase() === "adaptive";
  return html`<h3>${t("settings")}</h3>
    <div class="fields">
      ${field("p", "95", { holds: "percent" })}
      ${select(
        t("setting.coverage"),
        METHODS.map((name) => [name, term("method", name)]),
        method,
        chooseMethod,
      )}
      ${method === "fixed" ? field("coverage", "", { label: "k", style: "short", store: (document, value) => setAt(document, ["settings", "coverage"], value ?? "") }) : nothing}
      ${field("trials", "1 000 000")}
      ${checkbox(t("adaptive"), isAdaptive, (is) => form.set(["settings", "trials"], is ? "adaptive" : undefined))}
    </div>
    <details>
      <summary>${t("more_settings")}</summary>
      <div class="fields">
        ${field("seed", t("random"))} ${field("digits", "2")} ${Object.entries(CHOICES).map(choice)}
      </div>
    </details>
    ${faultsWithin(form, "settings")}`;
}
