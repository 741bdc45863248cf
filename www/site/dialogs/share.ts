// A link to the open model, and the two ways to put it in another page.
import { html, nothing, type TemplateResult } from "lit";
import { checkbox, type Part, themeSelect } from "../../controls";
import { copyButton } from "../../copy-button";
import { quantities } from "../../editor/tables";
import { grouped, symbol } from "../../format";
import { t } from "../../messages";
import { VIEWS } from "../../results/shown";
import { MOST_CHARACTERS, pack } from "../link";
import type { Dialog } from "./context";

/** Mail programs and chats often cut a longer link. */
const SAFE_LENGTH = 4000;
const escaped = (text: string): string => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const quoted = (text: string): string => `"${escaped(text).replaceAll('"', "&quot;")}"`;

function box(label: string, text: string, rows: number): TemplateResult {
  return html`<div class="heading">
      <h3>${label}</h3>
      ${copyButton(t("copy"), () => [text], "")}
    </div>
    <textarea
      class="code"
      readonly
      rows=${rows}
      aria-label=${label}
      .value=${text}
      @focus=${(event: Event) => (event.target as HTMLTextAreaElement).select()}
    ></textarea>`;
}

export const share: Dialog = ({ workspace, evaluator, lang, title, redraw }) => {
  const page = location.href.replace(/[?#].*/, "");
  const [views, locked] = [new Set<string>(VIEWS), new Set<string>()];
  const choices = { theme: "", locksEquations: false };
  // The run in hand has a seed of its own where the model has none, so the link waits for it.
  let shared: { source: string; packed?: string } | undefined;
  const prepare = (): void => {
    const own = (shared = { source: workspace.withSeed(evaluator.isCurrent ? evaluator.result?.run.seed : undefined) });
    void pack(own.source)
      .then((packed) => Object.assign(own, { packed }))
      .then(redraw);
  };
  const choose = (change: Partial<typeof choices>): void => {
    Object.assign(choices, change);
    redraw();
  };
  const tick = (set: Set<string>, key: string, words: Part): TemplateResult =>
    checkbox(words, set.has(key), (is) => {
      set[is ? "add" : "delete"](key);
      redraw();
    });

  function snippets(source: string, packed: string | undefined): Part {
    const attributes = Object.entries({
      lang,
      theme: choices.theme || undefined,
      views: views.size < VIEWS.length ? VIEWS.filter((view) => views.has(view)).join(" ") : undefined,
      "lock-equations": choices.locksEquations ? "" : undefined,
      "lock-inputs": [...locked].join(" ") || undefined,
    }).flatMap(([name, value]): [string, string][] => (value === undefined ? [] : [[name, value]]));
    const element = `<script type="module" src=${quoted(new URL("measurand.js", page).href)}></script>
<measurand-calculator ${attributes.map(([name, value]) => (name === "lock-equations" ? name : `${name}=${quoted(value)}`)).join(" ")}><pre>
${escaped(source)}</pre></measurand-calculator>`;
    const address = `${page}#embed&${String(new URLSearchParams([...attributes, ["model", packed ?? ""]]))}`;
    const frame = `<iframe src=${quoted(address)} title=${quoted(title || "Measurand")} width="100%" height="900" allow="clipboard-write"></iframe>`;
    return [
      IS_SINGLE_FILE ? nothing : box(t("snippet_element"), element, 4),
      packed ? box(t("snippet_iframe"), frame, 3) : nothing,
    ];
  }

  return () => {
    if (!shared && typeof evaluator.progress !== "object" && (evaluator.isCurrent || evaluator.faults.length > 0))
      prepare();
    if (!shared?.packed) return html`<p class="muted">${t("running")}</p>`;
    const packed = shared.packed.length > MOST_CHARACTERS ? undefined : shared.packed;
    const link = `${page}#model=${packed ?? ""}`;
    return html`${packed ? box(t("link"), link, 3) : html`<p class="remark error">${t("link_too_large")}</p>`}
      <p class="muted">${t("link_about")}</p>
      ${link.length > SAFE_LENGTH ? html`<p class="remark warning">${t("link_long", { count: grouped(link.length) })}</p>` : nothing}
      ${location.protocol === "file:" ? html`<p class="remark warning">${t("link_local")}</p>` : nothing}
      <details>
        <summary>${t("embed")}</summary>
        <fieldset class="fields">
          <legend>${t("views")}</legend>
          ${VIEWS.map((view) => tick(views, view, t(`view.${view}`)))}
        </fieldset>
        <fieldset class="fields">
          <legend>${t("lock")}</legend>
          ${checkbox(t("lock_equations"), choices.locksEquations, (locksEquations) => choose({ locksEquations }))}
          ${quantities(workspace.document ?? {}, "inputs").map(({ name }) => tick(locked, name, symbol(name)))}
        </fieldset>
        <div class="fields">${themeSelect(choices.theme, (theme) => choose({ theme }))}</div>
        ${snippets(shared.source, packed)}
      </details>`;
  };
};
