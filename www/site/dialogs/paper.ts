// A report or a record on screen, with the buttons that print it and save it.
import { html, type TemplateResult } from "lit";
import { t } from "../../messages";
import { download } from "../../transfer";

/** The document has no script, and may run none. */
export function paper(title: string, content: string): TemplateResult {
  return html`<iframe
    class="paper"
    title=${title}
    sandbox="allow-same-origin allow-modals"
    .srcdoc=${content}
  ></iframe>`;
}

export function paperButtons(name: string, content: string | undefined): TemplateResult {
  const print = (event: Event): void =>
    (event.target as Element).closest("dialog")?.querySelector("iframe")?.contentWindow?.print();
  return html`<button class="primary" ?disabled=${!content} @click=${print}>${t("print")}</button>
    <button ?disabled=${!content} @click=${() => download(content ?? "", name, "html", "text/html")}>
      ${t("save_as", { format: "HTML" })}
    </button>`;
}
