// The models that this browser keeps.
import { html, type TemplateResult } from "lit";
import { iconButton } from "../../controls";
import { t } from "../../messages";
import type { Stored } from "../storage";
import type { Dialog } from "./context";

export const models: Dialog = ({ workspace, store, lang, redraw, close }) => {
  let doomed: string | undefined;
  const row = (model: Stored): TemplateResult => {
    const title = model.title || t("untitled");
    const open = (): void => {
      store.follow(model);
      workspace.restore(model);
      close();
    };
    const remove = (): void => {
      if (doomed === model.id) store.remove(model);
      doomed = model.id;
      redraw();
    };
    return html`<li>
      <button @click=${open}>
        <b>${title}</b>
        <small>${new Date(model.time).toLocaleString(lang, { dateStyle: "medium", timeStyle: "short" })}</small>
      </button>
      ${doomed === model.id ? html`<button @click=${remove}>${t("really_delete")}</button>` : iconButton("✕", t("remove", { name: title }), remove)}
    </li>`;
  };
  return () =>
    html`<p class="muted">${t("models_about")}</p>
      <ul class="tiles rows">
        ${store.models.map(row)}
      </ul>`;
};
