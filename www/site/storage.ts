// Autosave. A tab's own state is in sessionStorage, so that a reload finds it whatever other tabs do. Each model that
// was edited also has an entry in localStorage, which outlives the tab and is only ever replaced by its last reader.
import { isTable, textOf } from "../editor/tables";
import { newest, type Snapshot } from "../state/workspace";

const VERSION = 1;
const [TAB, PREFERENCES, MODEL] = ["measurand:tab", "measurand:preferences", "measurand:model:"];
/** Characters of history that are kept, each way. */
const HISTORY = { tab: 500_000, entry: 30_000 };

export interface Stored extends Snapshot {
  id: string;
  /** When it was saved; it also tells one saving of an entry from another. */
  time: number;
  title: string;
}

export interface Preferences {
  lang?: string;
  theme?: string;
}

type Area = "localStorage" | "sessionStorage";

const isTexts = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((own) => typeof own === "string");

export class Store {
  /** Why something may be lost, or is not shown. */
  trouble: "denied" | "full" | "newer" | undefined;
  /** The entry that this tab goes on writing, as it last saw it. */
  #own: { id: string; time: number } | undefined;

  /** Undefined where there is nothing that this version can read. */
  #read(area: Area, key: string): Record<string, unknown> | "newer" | undefined {
    try {
      const value: unknown = JSON.parse(window[area].getItem(key) ?? "null");
      if (!isTable(value)) return undefined;
      if (value.version === VERSION) return value;
      this.trouble ??= "newer";
      return "newer";
    } catch (cause) {
      if (!(cause instanceof SyntaxError)) this.trouble = "denied";
      return undefined;
    }
  }

  #write(area: Area, key: string, value: object): boolean {
    try {
      if (this.#read(area, key) !== "newer") window[area].setItem(key, JSON.stringify({ version: VERSION, ...value }));
      return true;
    } catch (cause) {
      this.trouble = cause instanceof DOMException && cause.name === "QuotaExceededError" ? "full" : "denied";
      return false;
    }
  }

  #stored(area: Area, key: string): Stored | undefined {
    const value = this.#read(area, key);
    if (!isTable(value) || typeof value.source !== "string") return undefined;
    const [past = [], future = []] = [value.past, value.future].map((own) => (isTexts(own) ? own : []));
    const shelf = Object.fromEntries(
      Object.entries(isTable(value.shelf) ? value.shelf : {}).flatMap(([key, own]) =>
        isTable(own) ? [[key, own]] : [],
      ),
    );
    return {
      id: textOf(value.id),
      time: Number(value.time) || 0,
      title: textOf(value.title),
      source: value.source,
      past,
      future,
      shelf,
    };
  }

  /** The newest first. */
  get models(): Stored[] {
    try {
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(MODEL));
      return keys.flatMap((key) => this.#stored("localStorage", key) ?? []).sort((a, b) => b.time - a.time);
    } catch {
      this.trouble = "denied";
      return [];
    }
  }

  get preferences(): Preferences {
    const value = this.#read("localStorage", PREFERENCES);
    return isTable(value) ? { lang: textOf(value.lang), theme: textOf(value.theme) } : {};
  }

  set preferences(value: Preferences) {
    this.#write("localStorage", PREFERENCES, value);
  }

  /** What this tab held before a reload. A new tab starts from a copy of the newest model, which another may have open. */
  resume(): Stored | undefined {
    const [own, [latest]] = [this.#stored("sessionStorage", TAB), this.models];
    this.follow(own?.id ? own : undefined);
    return own ?? latest;
  }

  /** Goes on with an entry, or with none: the next edit then makes a new one. */
  follow(entry: Stored | undefined): void {
    this.#own = entry && { id: entry.id, time: entry.time };
  }

  /** Whether the work would outlive the tab. */
  save({ source, past, future, shelf }: Snapshot, title: string, isEdited: boolean): boolean {
    const record = (most: number): Omit<Stored, "id" | "time"> => ({
      title,
      source,
      past: newest(past, most),
      future: newest(future, most),
      shelf,
    });
    this.trouble = this.trouble === "full" ? undefined : this.trouble;
    let isKept = true;
    if (isEdited) {
      const before = this.#own && this.#stored("localStorage", MODEL + this.#own.id);
      const id =
        before && before.time === this.#own?.time ? before.id : crypto.getRandomValues(new Uint32Array(2)).join("-");
      const own = { id, time: Math.max(Date.now(), (before?.time ?? 0) + 1) };
      isKept = this.#write("localStorage", MODEL + id, { ...own, ...record(HISTORY.entry) });
      if (isKept) this.#own = own;
    }
    // An older state must not come back in place of one that did not fit.
    if (!this.#write("sessionStorage", TAB, { ...this.#own, ...record(HISTORY.tab) }) && this.trouble !== "denied")
      sessionStorage.removeItem(TAB);
    return isKept;
  }

  remove({ id }: Stored): void {
    localStorage.removeItem(MODEL + id);
  }
}
