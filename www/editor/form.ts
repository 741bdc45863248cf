// The model as a form. The source stays the truth: each edit changes its document, and writes that back.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Editing } from "../engine/editing";
import type { Diagnostic, Readings } from "../engine/types";
import { amount, estimate, number, symbol } from "../format";
import { t, term } from "../messages";
import { asKind, isTable, type Kind, kindOf, KINDS, SHAPES, type Table } from "./kinds";

export const typed = (event: Event): string => (event.target as HTMLInputElement).value;
const tableAt = (parent: Table, key: string): Table => (isTable(parent[key]) ? parent[key] : {});
const textOf = (value: unknown): string =>
  Array.isArray(value) ? value.join(" ") : typeof value === "string" || typeof value === "number" ? String(value) : "";

function statistics({ n, mean, s, relative_u_of_u: doubt }: Readings): string {
  return t("readings", { n: String(n), mean: estimate(mean, s), s: number(s), percent: number(100 * doubt, 2) });
}

export class Form {
  /** Outputs whose lines have gone. */
  #formerOutputs: [string, unknown][] = [];
  /** What was typed in a field, such as `4,95`, for as long as the model holds what it was read as. */
  readonly #drafts = new Map<string, { text: string; stored: string }>();
  /** Each input's keys from before its kind was changed. */
  readonly #shelf = new Map<string, Table>();

  constructor(
    readonly core: Editing,
    readonly change: (edit: (document: Table) => void) => void,
  ) {}

  /** Text that is no plain number is stored as it is: the core reads its unit, or names the fault. */
  #read(text: string): number | string {
    const read = this.core.readNumber(text);
    return read && read.rest === "" && read.u === undefined ? read.value : text;
  }

  #set(path: string[], value: unknown): void {
    this.change((document) => {
      const table = path.slice(0, -1).reduce((parent, key) => (parent[key] = tableAt(parent, key)), document);
      table[path.at(-1) ?? ""] = value;
    });
  }

  #field(path: string[], label: string, value: unknown, faults: Diagnostic[]): TemplateResult {
    const [key, id] = [path.at(-1), path.join("\n")];
    const draft = this.#drafts.get(id);
    const text = draft?.stored === textOf(value) ? draft.text : textOf(value);
    const edit = (event: Event): void => {
      const now = typed(event);
      const readings = (): unknown[] =>
        now
          .split(/,\s+|[\s;]+/)
          .filter(Boolean)
          .map((word) => this.#read(word));
      const isOptional = now.trim() === "" && (path[0] === "settings" || key === "dof" || key === "unit");
      const stored = isOptional ? undefined : key === "unit" ? now : key === "readings" ? readings() : this.#read(now);
      this.#drafts.set(id, { text: now, stored: textOf(stored) });
      this.#set(path, stored);
    };
    const name = path[0] === "inputs" ? t("field_of", { field: label, name: path[1] ?? "" }) : label;
    const invalid = faults.some((fault) => fault.key?.join("\n") === id);
    const doubtful = typeof value === "number" && this.core.readNumber(text)?.otherwise !== undefined;
    return html`<label class=${key === "readings" ? "wide" : ""}>
      <span>${label}</span>
      ${
        key === "readings"
          ? html`<textarea
              rows="2"
              aria-label=${name}
              aria-invalid=${invalid}
              .value=${live(text)}
              @input=${edit}
            ></textarea>`
          : html`<input
              aria-label=${name}
              aria-invalid=${invalid}
              spellcheck="false"
              .value=${live(text)}
              @input=${edit}
            />`
      }
      ${doubtful ? html`<small>${t("read_as", { value: number(value, 15) })}</small>` : nothing}
    </label>`;
  }

  #select(
    label: string,
    name: string,
    options: [string, string][],
    chosen: unknown,
    choose: (value: string) => void,
  ): TemplateResult {
    return html`<label class="choice">
      <span>${label}</span>
      <select aria-label=${t("field_of", { field: label, name })} @change=${(event: Event) => choose(typed(event))}>
        ${options.map(([value, words]) => html`<option value=${value} .selected=${live(value === chosen)}>${words}</option>`)}
      </select>
    </label>`;
  }

  #row(name: string, input: Table, isUsed: boolean, faults: Diagnostic[]): TemplateResult {
    const [kind, path] = [kindOf(input), ["inputs", name]];
    const field = (key: string, label: string): TemplateResult =>
      this.#field([...path, key], label, input[key], faults);
    const kinds = Object.keys(KINDS).map((key): [string, string] => [
      key,
      key === "constant" ? t("kind.constant") : term("basis", key),
    ]);
    const changeKind = (next: string): void => {
      const earlier = { ...this.#shelf.get(name), ...input };
      this.#shelf.set(name, earlier);
      this.#set(path, asKind(input, next as Kind, earlier));
    };
    const shapes = SHAPES.map((shape): [string, string] => [shape, term("distribution", shape)]);
    const described = this.core.describeInput(name, input, "en");
    const hasValue = kind ? kind !== "readings" : "value" in input;
    const isComplex = Object.values(input).some(isTable);
    return html`<li>
      <div class="name">
        ${symbol(name)} <span>${textOf(input.description)}</span>
        ${"u" in described && described.u > 0 ? html`<output>u = ${amount(described.u, textOf(input.unit))}</output>` : nothing}
        ${isUsed ? nothing : html`<button @click=${() => this.#set(path, undefined)}>${t("remove", { name })}</button>`}
      </div>
      <div class="fields">
        ${hasValue ? field("value", t("value")) : nothing} ${isComplex ? nothing : field("unit", t("unit"))}
        ${kind ? this.#select(t("known"), name, kinds, kind, changeKind) : html`<small>${t("in_source")}</small>`}
        ${kind ? KINDS[kind].map((key) => field(key, t(`field.${key}`))) : nothing}
        ${
          kind === "limits"
            ? this.#select(
                t("shape"),
                name,
                "distribution" in input ? shapes : [["", "–"], ...shapes],
                input.distribution ?? "",
                (shape) => this.#set([...path, "distribution"], shape),
              )
            : nothing
        }
      </div>
      ${"u" in described && described.readings ? html`<small>${statistics(described.readings)}</small>` : nothing}
    </li>`;
  }

  /** A row appears for each new name. One that was never filled goes with its name; any other stays. */
  #editEquations(text: string): void {
    this.change((document) => {
      const { uses, defined, diagnostics } = this.core.outline(text, "en");
      const inputs = new Map(Object.entries(tableAt(document, "inputs")));
      const names = new Set(uses.map(({ name }) => name.replace(/\.(re|im)$/, "")));
      const unknowns = Object.entries(tableAt(document, "outputs")).filter(
        ([, output]) => isTable(output) && "guess" in output,
      );
      const taken = [...defined, ...unknowns.map(([name]) => name), "pi", "π"];
      for (const [name, input] of inputs) {
        if (isTable(input) && Object.keys(input).length === 0 && (!names.has(name) || taken.includes(name)))
          inputs.delete(name);
      }
      for (const name of names) if (!inputs.has(name) && !taken.includes(name)) inputs.set(name, {});
      document.model = text;
      document.inputs = Object.fromEntries(inputs);
      // An output whose line has gone is put by, and comes back with its name.
      const outputs = new Map([...this.#formerOutputs, ...Object.entries(tableAt(document, "outputs"))]);
      if (diagnostics.length === 0 && unknowns.length === 0) {
        const stands = ([name]: [string, unknown]): boolean =>
          defined.includes(name.replace(/\.(re|im)$/, "")) || inputs.has(name);
        this.#formerOutputs = [...outputs].filter((output) => !stands(output));
        document.outputs = [...outputs].some(stands) ? Object.fromEntries([...outputs].filter(stands)) : undefined;
      }
    });
  }

  render(document: Table, faults: Diagnostic[], shown: TemplateResult): TemplateResult {
    const equations = textOf(document.model);
    const used = new Set(this.core.outline(equations, "en").uses.map(({ name }) => name.replace(/\.(re|im)$/, "")));
    const settings = tableAt(document, "settings");
    const rows = Object.entries(tableAt(document, "inputs")).map(([name, input]) =>
      this.#row(name, isTable(input) ? input : {}, used.has(name), faults),
    );
    return html`
      <textarea
        class="equations"
        aria-label=${t("equations")}
        aria-invalid=${faults.some((fault) => fault.key?.[0] === "model")}
        rows=${Math.min(equations.split("\n").length + 1, 12)}
        spellcheck="false"
        .value=${live(equations)}
        @input=${(event: Event) => this.#editEquations(typed(event))}
      ></textarea>
      ${shown}
      <h2>${t("inputs")}</h2>
      <ul class="inputs">
        ${rows}
      </ul>
      <div class="fields">
        ${this.#field(["settings", "p"], t("probability"), settings.p, faults)}
        ${this.#field(["settings", "trials"], t("trials"), settings.trials, faults)}
      </div>
      <p><small>${t("source_hint")}</small></p>
    `;
  }
}
