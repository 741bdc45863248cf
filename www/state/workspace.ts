// The model that is being worked on. Its source is the truth; the form changes its document, and that is written back.
import type { Editing } from "../engine/editing";
import type { Shelf } from "../editor/shelf";
import { inLowerCase, isTable, type Table, tableAt } from "../editor/tables";

/** All that is kept across a reload. */
export interface Snapshot {
  source: string;
  past: string[];
  future: string[];
  /** Keys that were put by when a kind was changed or a line removed, by where they stood. */
  shelf: Record<string, Table>;
}

/** `opened`: another model; `restored`: one that was stored, with its history. */
export type Change = "edited" | "opened" | "restored";

const MOST_STEPS = 200;
const MOST_CHARACTERS = 50_000_000;
/** Keystrokes in one field, with no longer pause than this, are undone together. */
const PAUSE_MS = 1000;

/** The newest texts, as many as fit. */
export function newest(texts: string[], characters: number): string[] {
  let size = 0;
  return texts.slice(
    Math.max(texts.findLastIndex((text) => (size += text.length) > characters) + 1, texts.length - MOST_STEPS),
  );
}

export class Workspace {
  readonly listeners = new Set<(change: Change) => void>();
  /** Undefined until a model is opened. */
  source: string | undefined;
  core: Editing | undefined;
  shelf: Shelf = new Map();
  /** Those of other models in the history, by the source at which each was left. */
  readonly #shelves = new Map<string, Shelf>();
  past: string[] = [];
  future: string[] = [];
  #parsed: { source: string; document: Table | undefined } | undefined;
  #typing = { field: "", time: 0 };

  /** Undefined while the source is not valid TOML or JSON. */
  get document(): Table | undefined {
    if (!this.core || this.source === undefined) return undefined;
    if (this.#parsed?.source !== this.source) {
      const parsed = this.core.parse(this.source, "en");
      this.#parsed = {
        source: this.source,
        document: "document" in parsed && isTable(parsed.document) ? inLowerCase(parsed.document) : undefined,
      };
    }
    return this.#parsed.document;
  }

  get snapshot(): Snapshot {
    return { source: this.source ?? "", past: this.past, future: this.future, shelf: Object.fromEntries(this.shelf) };
  }

  restore({ source, past, future, shelf }: Snapshot): void {
    [this.past, this.future, this.shelf] = [past, future, new Map(Object.entries(shelf))];
    this.#become(source, "restored");
  }

  /** The model before it stays one Undo away, unless it is forgotten. */
  open(source: string, forget = false): void {
    if (forget) [this.source, this.past] = [undefined, []];
    this.#swapShelf(new Map());
    this.#remember("");
    this.#become(source, "opened");
  }

  type(source: string, field: string): void {
    if (source !== this.source) this.#remember(field);
    this.#become(source, "edited", field);
  }

  edit(change: (document: Table) => void, field = ""): void {
    if (!this.document || !this.core) return;
    const document = structuredClone(this.document);
    change(document);
    this.type(this.core.write(this.source ?? "", document), field);
  }

  /** The source with a seed written in, so that it gives the same digits again. */
  withSeed(seed: number | null | undefined): string {
    const { document, core, source = "" } = this;
    if (!document || !core || typeof seed !== "number") return source;
    return core.write(source, {
      ...document,
      settings: { ...tableAt(document, ["settings"]), seed },
    });
  }

  undo = (): void => this.#move(this.past, this.future);
  redo = (): void => this.#move(this.future, this.past);

  #move(from: string[], to: string[]): void {
    const source = from.pop();
    if (source === undefined) return;
    to.push(this.source ?? "");
    const shelf = this.#shelves.get(source);
    if (shelf) this.#swapShelf(shelf);
    this.#become(source, "edited");
  }

  #swapShelf(shelf: Shelf): void {
    this.#shelves.set(this.source ?? "", this.shelf);
    this.shelf = shelf;
  }

  #remember(field: string): void {
    const goesOn = field !== "" && field === this.#typing.field && performance.now() - this.#typing.time < PAUSE_MS;
    if (!goesOn && this.source !== undefined) this.past = newest([...this.past, this.source], MOST_CHARACTERS);
    this.future = [];
  }

  #become(source: string, change: Change, field = ""): void {
    [this.source, this.#typing] = [source, { field, time: performance.now() }];
    for (const listener of this.listeners) listener(change);
  }
}

/** Ctrl+Z, and Ctrl+Y or Ctrl+Shift+Z. A dialog's fields keep their own. */
export function undoByKey(event: KeyboardEvent, workspace: Workspace): void {
  const key =
    (event.ctrlKey || event.metaKey) && !event.altKey && !event.defaultPrevented ? event.key.toLowerCase() : "";
  if ((key !== "z" && key !== "y") || event.composedPath().some((own) => own instanceof HTMLDialogElement)) return;
  event.preventDefault();
  if (key === "z" && !event.shiftKey) workspace.undo();
  else workspace.redo();
}
