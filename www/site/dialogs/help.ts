import { html, nothing } from "lit";
import manual from "../../../build/manual.html?raw";
import { t } from "../../messages";
import type { Dialog } from "./context";

/** The manual comes with this module, so it opens offline and from the single file too. */
const address = URL.createObjectURL(new Blob([manual], { type: "text/html" }));

export const help: Dialog = () => () => html`
  <ol class="steps">
    <li>${t("help_model")}</li>
    <li>${t("help_inputs")}</li>
    <li>${t("help_result")}</li>
  </ol>
  <p>${t("help_files")}</p>
  <p>${t("help_private")}</p>
  <p><a href=${address} target="_blank">${t("manual")}</a></p>
  ${IS_SINGLE_FILE ? nothing : html`<p><a href="measurand.html" download>${t("single_file")}</a> <span class="muted">${t("single_file_about")}</span></p>`}
`;
