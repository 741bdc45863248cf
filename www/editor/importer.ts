// A file or a pasted table on its way in: what the readers understood, and the user's corrections.
import { html, nothing, type TemplateResult } from "lit";
import { checkbox, diagnosticList, dialog, type Part, select, typed } from "../controls";
import { faultsOf } from "../engine/error";
import type { Diagnostic } from "../engine/types";
import { grouped } from "../format";
import { type Key, t } from "../messages";
import type { Workspace } from "../state/workspace";
import { addReadings } from "./edits";
import { isEmpty, listAt, quantities, type Table, textOf } from "./tables";

interface Choices {
  sheet?: number;
  separator?: string;
  decimal?: string;
  roles?: Record<number, string>;
}

interface Preview {
  sheets: string[];
  sheet: number;
  separator: string | null;
  decimal: string;
  columns: [header: string, role: string][];
  rows: [number: number, cells: string[]][];
  row_count: number;
}

interface Found {
  kind?: "model" | "readings" | "budget" | "nist" | "suncal";
  source?: string | null;
  preview?: Preview | null;
  diagnostics: Diagnostic[];
}

/** One byte past the limit is enough for the readers to refuse a file. */
const MOST_BYTES = 20_000_001;
const SEPARATORS = ["tab", "semicolon", "comma", "comma_and_space", "space", "bar", "none"];
const READING_ROLES = ["ignored", "readings", "unit"];
const BUDGET_ROLES =
  "ignored quantity description estimate unit u limit distribution divisor sensitivity contribution dof correlation".split(
    " ",
  );

async function read(bytes: Uint8Array, choices: Choices, lang: string): Promise<Found> {
  const { askFiles } = await import("../engine/files");
  return JSON.parse(await askFiles("readFile", bytes, JSON.stringify(choices), lang)) as Found;
}

/** The text of a model file that a page names. The readers are loaded only where it is not UTF-8. */
export async function decoded(bytes: Uint8Array): Promise<string> {
  const text = new TextDecoder().decode(bytes);
  if (!text.includes("\0") && !text.includes("\ufffd")) return text;
  const { kind, source } = await read(bytes, {}, "en");
  return kind === "model" && source ? source : text;
}

export class Importer {
  #file: { name: string; bytes: Uint8Array; input: string | undefined; lang: string } | undefined;
  #choices: Choices = {};
  #found: Found | undefined;
  #isBusy = false;
  /** Of readings: each column with the name that it is to have. */
  #columns: [string, Table][] = [];
  #areSimultaneous = false;

  constructor(
    readonly workspace: Workspace,
    readonly redraw: () => void,
  ) {}

  /** `input` is the one at which a table was pasted. */
  async offer(file: Blob, name: string, lang: string, input?: string): Promise<void> {
    const bytes = await file
      .slice(0, MOST_BYTES)
      .arrayBuffer()
      .catch(() => new ArrayBuffer(0));
    [this.#file, this.#found, this.#areSimultaneous] = [
      { name, bytes: new Uint8Array(bytes), input, lang },
      undefined,
      false,
    ];
    await this.#read({});
  }

  async #read(choices: Choices): Promise<void> {
    const file = this.#file;
    if (!file) return;
    [this.#choices, this.#isBusy] = [choices, true];
    this.redraw();
    const found = await read(file.bytes, choices, file.lang).catch((cause: unknown): Found => ({
      diagnostics: faultsOf(cause),
    }));
    if (file !== this.#file || choices !== this.#choices) return;
    const parsed = found.source ? this.workspace.core?.parse(found.source, file.lang) : undefined;
    const document = parsed && "document" in parsed ? parsed.document : undefined;
    if (parsed && "diagnostics" in parsed) found.diagnostics.unshift(...parsed.diagnostics);
    [this.#found, this.#isBusy] = [found, false];
    this.#columns = document && found.kind === "readings" ? this.#named(document, file.input) : [];
    if (found.kind === "model" && document && found.diagnostics.every(({ severity }) => severity === "note"))
      this.#open();
    this.redraw();
  }

  /** Columns that have no header go to the input that they were pasted at, and then to those still empty. */
  #named(document: Table, input: string | undefined): [string, Table][] {
    const [columns, own] = [quantities(document, "inputs"), quantities(this.workspace.document ?? {}, "inputs")];
    const waiting = own.filter(({ name, table }) => name !== input && isEmpty(table)).map(({ name }) => name);
    const hasHeader = this.#found?.preview?.columns.some(([header]) => header !== "");
    const names = input === undefined || (hasHeader && columns.length > 1) ? [] : [input, ...waiting];
    return columns.map(({ name, table }, index) => [names[index] ?? name, table]);
  }

  #close = (): void => {
    this.#file = undefined;
    this.redraw();
  };

  #open = (): void => {
    const [{ core }, source] = [this.workspace, this.#found?.source ?? ""];
    const parsed = core?.parse(source, "en");
    if (core && parsed && "document" in parsed && this.#columns.length > 0) {
      const document = { ...parsed.document, inputs: {} };
      addReadings(document, this.#columns, this.#areSimultaneous, new Map());
      this.workspace.open(core.write(source, document));
    } else this.workspace.open(source);
    this.#close();
  };

  #add = (): void => {
    const input = this.#file?.input ?? "";
    this.workspace.edit((document) => {
      const rest = quantities(document, "inputs").filter(
        ({ name, table }) => name !== input || Object.values(table).some((value) => value !== ""),
      );
      // The row that was made only to paste into goes.
      if (!textOf(document.model).trim())
        document.inputs = Object.fromEntries(
          Object.entries(document.inputs ?? {}).filter(([key]) => rest.some(({ path }) => path[1] === key)),
        );
      addReadings(document, this.#columns, this.#areSimultaneous, this.workspace.shelf);
    });
    this.#close();
  };

  #table(preview: Preview): TemplateResult {
    const choose = (choices: Choices): void => void this.#read(choices);
    const options = (kind: string, keys: string[]): [string, string][] =>
      keys.map((key) => [key, t(`${kind}.${key}` as Key)]);
    const roles = options("role", this.#found?.kind === "budget" ? BUDGET_ROLES : READING_ROLES);
    const head = ([header, role]: [string, string], index: number): TemplateResult => {
      const change = (next: string): void =>
        choose({ ...this.#choices, roles: { ...this.#choices.roles, [index]: next } });
      return html`<th scope="col">${select(header || t("column", { number: index + 1 }), roles, role, change)}</th>`;
    };
    const { sheets, sheet, separator, decimal, columns, rows } = preview;
    return html`<div class="fields">
        ${
          sheets.length > 1
            ? select(
                t("sheet"),
                sheets.map((name, index) => [String(index), name]),
                String(sheet),
                (next) => choose({ sheet: Number(next) }),
              )
            : nothing
        }
        ${separator ? select(t("separator"), options("separator", SEPARATORS), separator, (next) => choose({ ...this.#choices, separator: next, roles: {} })) : nothing}
        ${select(t("decimal"), options("decimal", ["point", "comma"]), decimal, (next) => choose({ ...this.#choices, decimal: next }))}
      </div>
      <div class="scroll" tabindex="0">
        <table class="preview" aria-label=${t("preview")}>
          <thead>
            <tr>
              <th scope="col">${t("row")}</th>
              ${columns.map(head)}
            </tr>
          </thead>
          <tbody>
            ${rows.map(
              ([number, cells]) =>
                html`<tr>
                  <th scope="row">${number}</th>
                  ${cells.map((cell, index) => html`<td class=${columns[index]?.[1] ?? ""}>${cell}</td>`)}
                </tr>`,
            )}
          </tbody>
        </table>
      </div>
      <p><small>${t("row_count", { count: grouped(preview.row_count) })}</small></p>`;
  }

  #names(): Part {
    const lengths = new Set(this.#columns.map(([, table]) => listAt(table, ["readings"]).length));
    const field = (column: [string, Table], index: number): TemplateResult => {
      const rename = (event: Event): void => {
        column[0] = typed(event).trim();
        this.redraw();
      };
      return html`<label class="field long"
        ><span>${t("name_of_column", { number: index + 1 })}</span
        ><input spellcheck="false" aria-invalid=${!this.#isNamed(column[0])} .value=${column[0]} @input=${rename}
      /></label>`;
    };
    return html`<div class="fields">${this.#columns.map(field)}</div>
      ${this.#columns.length > 1 && lengths.size === 1 ? checkbox(t("are_simultaneous"), this.#areSimultaneous, (is) => (this.#areSimultaneous = is)) : nothing}`;
  }

  #isNamed(name: string): boolean {
    return this.workspace.core?.isName(name) === true && this.#columns.filter(([own]) => own === name).length === 1;
  }

  /** `locked` inputs take no readings; where there are locks at all, the model is not replaced. */
  render(locked: string[] | undefined): Part {
    const [file, found] = [this.#file, this.#found];
    if (!file) return nothing;
    const isReady =
      Boolean(found?.source) &&
      !this.#isBusy &&
      this.#columns.every(([name]) => this.#isNamed(name) && !locked?.includes(name));
    const canAdd = found?.kind === "readings" && this.workspace.document !== undefined;
    const prefersAdding = canAdd && file.input !== undefined;
    return dialog(
      file.name || t("pasted"),
      this.#close,
      html` <p role="status">
          ${found ? (found.kind && found.source ? t(`found.${found.kind}`) : t("not_opened")) : t("loading")}
        </p>
        ${found?.preview ? this.#table(found.preview) : nothing}
        <div role="alert">
          ${diagnosticList(found?.diagnostics ?? [], found?.kind === "model" ? "file" : undefined)}
        </div>
        ${this.#names()}
        <footer>
          ${canAdd ? html`<button class=${prefersAdding ? "primary" : ""} ?disabled=${!isReady} @click=${this.#add}>${t("add_to_model")}</button>` : nothing}
          ${locked ? nothing : html`<button class=${prefersAdding ? "" : "primary"} ?disabled=${!isReady} @click=${this.#open}>${t("open_as_model")}</button>`}
          <button @click=${this.#close}>${t("cancel")}</button>
        </footer>`,
    );
  }
}
