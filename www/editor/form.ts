// What the parts of the form share: the model, its faults, and fields that keep what was typed in them.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { type Part, typed } from "../controls";
import type { Editing } from "../engine/editing";
import type { Diagnostic } from "../engine/types";
import { decimalSign, number } from "../format";
import { t } from "../messages";
import type { Workspace } from "../state/workspace";
import { whole } from "./edits";
import { wordsOf } from "./lists";
import { idOf } from "./shelf";
import { isWithin, type Path, setAt, type Table, textOf, valueAt } from "./tables";

export interface Locks {
  equations: boolean;
  inputs: string[];
}

export interface Field {
  path: Path;
  label: string;
  /** For screen readers, where the label alone would not tell it from others. */
  name?: string;
  placeholder?: string;
  style?: string;
  /** By default a number, or text where it is none: the core then reads its unit, or names the fault. */
  holds?: "text" | "percent" | "list";
  /** In place of setting the key. */
  store?: (document: Table, value: unknown) => void;
  onChange?: (text: string) => void;
  onPaste?: (event: ClipboardEvent) => void;
}

/** More readings than this are not shown in a field. */
const LONGEST_LIST = 5000;

export class Form {
  /** What was typed in a field, such as `4,95`, for as long as the model holds what it was read as. */
  readonly #drafts = new Map<string, { text: string; stored: string; hint: string }>();
  /** The names of the inputs whose further fields are shown. */
  readonly unfolded = new Set<string>();
  /** The fields that each part has shown, for as long as its state stays. */
  readonly keysSeen = new Map<string, { state: string; keys: string[] }>();
  document: Table = {};
  faults: Diagnostic[] = [];
  /** Faults, and the warnings of a current result. */
  remarks: Diagnostic[] = [];
  locks: Locks = { equations: false, inputs: [] };
  lang = "en";

  constructor(
    readonly core: Editing,
    readonly workspace: Workspace,
    readonly redraw: () => void,
    /** Offers a table that was pasted at an input. */
    readonly importText: (text: string, input: string) => void,
  ) {}

  isLocked = (name: string): boolean => [name, whole(name)].some((own) => this.locks.inputs.includes(own));

  set(path: Path, value: unknown): void {
    this.workspace.edit((document) => setAt(document, path, value));
  }

  /** What is being typed within some part, so that a view of it can tell when it must be drawn again. */
  draftsWithin(path: Path): string {
    const start = idOf(...path, "");
    return [...this.#drafts].flatMap(([id, { text }]) => (id.startsWith(start) ? [text] : [])).join();
  }

  /** [what to store, what to say of how it was read] */
  #read(text: string, holds: Field["holds"]): [unknown, string] {
    const doubt = (read: { value: number; otherwise?: number } | undefined): string =>
      read?.otherwise === undefined || (decimalSign() === "," && Math.abs(read.value) < Math.abs(read.otherwise))
        ? ""
        : t("read_as", { value: number(read.value, 15), other: number(read.otherwise, 15) });
    if (text.trim() === "") return [undefined, ""];
    if (holds === "text") return [text, ""];
    if (holds === "list") {
      const words = wordsOf(text, (word) => this.core.readNumber(word)?.rest === "");
      const read = this.core.readNumbers(words);
      return [
        words.map((word, index) => read[index]?.value ?? word),
        doubt(read.find((own) => own?.otherwise !== undefined)),
      ];
    }
    const read = this.core.readNumber(holds === "percent" ? text.replace("%", "") : text);
    if (!read || read.rest !== "" || read.u !== undefined) return [text, ""];
    return [holds === "percent" ? Number((read.value / 100).toPrecision(15)) : read.value, doubt(read)];
  }

  #shown(value: unknown, holds: Field["holds"]): string {
    if (Array.isArray(value)) return value.map((item) => this.#shown(item, undefined)).join("  ");
    if (typeof value !== "number") return textOf(value);
    const own = holds === "percent" ? Number((value * 100).toPrecision(15)) : value;
    return (own !== 0 && Math.abs(own) < 1e-4 ? own.toExponential() : String(own)).replace(".", decimalSign());
  }

  field({ path, label, name = label, placeholder = "", style = "", holds, store, onChange, onPaste }: Field): Part {
    const [id, value] = [idOf(...path), valueAt(this.document, path)];
    if (Array.isArray(value) && value.length > LONGEST_LIST) return html`<p class="muted wide">${t("long_list")}</p>`;
    const stored = (document: Table | undefined): string => JSON.stringify(valueAt(document, path) ?? "");
    const draft = this.#drafts.get(id);
    const { text, hint } =
      draft?.stored === stored(this.document) ? draft : { text: this.#shown(value, holds), hint: "" };
    const edit = (event: Event): void => {
      const now = typed(event);
      const [own, said] = this.#read(now, holds);
      this.workspace.edit((document) => (store ? store(document, own) : setAt(document, path, own)), id);
      this.#drafts.set(id, { text: now, stored: stored(this.workspace.document), hint: said });
    };
    const leave = (event: Event): void => {
      if (!onChange) return;
      onChange(typed(event));
      if (!this.#drafts.get(id)?.hint) this.#drafts.delete(id);
      this.redraw();
    };
    const isInvalid = this.faults.some(({ key }) => isWithin(key, path));
    const control: TemplateResult =
      holds === "list" || style.includes("prose")
        ? html`<textarea
            rows="2"
            aria-label=${name}
            aria-invalid=${isInvalid}
            placeholder=${placeholder}
            spellcheck="false"
            .value=${live(text)}
            @input=${edit}
            @paste=${onPaste}
          ></textarea>`
        : html`<input
            aria-label=${name}
            aria-invalid=${isInvalid}
            placeholder=${placeholder}
            spellcheck="false"
            autocapitalize="off"
            autocomplete="off"
            .value=${live(text)}
            @input=${edit}
            @change=${leave}
            @paste=${onPaste}
          />`;
    return html`<label class="field ${style}"><span>${label}</span>${control}</label
      >${hint ? html`<small class="hint">${hint}</small>` : nothing}`;
  }
}
