// What the site does for its calculator unasked: restores, autosaves, opens links, and takes files.
import type { Importer } from "../editor/importer";
import { textOf } from "../editor/tables";
import type { Key } from "../messages";
import type { Workspace } from "../state/workspace";
import { unpack } from "./link";
import { Store } from "./storage";

export class Session {
  readonly store = new Store();
  linkFault: Key | undefined;
  /** Whether there are edits that only this tab holds. */
  isAtRisk = false;

  constructor(
    readonly workspace: Workspace,
    readonly redraw: () => void,
  ) {
    const stored = this.store.resume();
    if (stored) workspace.restore(stored);
    workspace.listeners.add((change) => {
      // Once the user goes on, a reload must find that work, not the link again.
      if (location.hash.includes("model=")) history.replaceState(null, "", location.href.replace(/#.*/, ""));
      this.linkFault = undefined;
      if (change === "opened") this.store.follow(undefined);
      const isKept = this.store.save(workspace.snapshot, this.title, change === "edited");
      this.isAtRisk ||= !isKept;
      if (isKept && change === "edited") this.isAtRisk = false;
      redraw();
    });
    addEventListener("beforeunload", (event) => this.isAtRisk && event.preventDefault());
    addEventListener("hashchange", () => void this.#followLink());
    void this.#followLink();
  }

  /** Its title, or else its first equation. */
  get title(): string {
    const { title, model } = this.workspace.document ?? {};
    return (textOf(title).trim() || textOf(model).trim()).split("\n")[0]?.slice(0, 120) ?? "";
  }

  async #followLink(): Promise<void> {
    const packed = new URLSearchParams(location.hash.slice(1)).get("model");
    if (packed === null) return;
    // An empty model waits in its place, so that no other result is shown for the link.
    const isFirst = this.workspace.source === undefined;
    if (isFirst) this.workspace.source = "";
    const link = await unpack(packed);
    if ("source" in link || isFirst) this.workspace.open("source" in link ? link.source : "", isFirst);
    this.linkFault = "fault" in link ? link.fault : undefined;
    this.redraw();
  }
}

/** Files that are dropped or pasted anywhere, and text that is pasted outside any field. */
export function takeFiles(importer: Importer, lang: () => string): void {
  const take = (event: Event, data: DataTransfer | null): void => {
    const [file] = data?.files ?? [];
    const text = data?.getData("text/plain");
    const isInField = event
      .composedPath()
      .some(
        (own) =>
          own instanceof HTMLInputElement || own instanceof HTMLTextAreaElement || own instanceof HTMLDialogElement,
      );
    // A spreadsheet copies a picture of the cells beside their text.
    const isFile = file && !(text && file.type.startsWith("image/"));
    if (!isFile && (isInField || !text)) return;
    event.preventDefault();
    void importer.offer(isFile ? file : new Blob([text ?? ""]), isFile ? file.name : "", lang());
  };
  addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  addEventListener("drop", (event) => take(event, event.dataTransfer));
  addEventListener("paste", (event) => take(event, event.clipboardData));
}
