import { html, nothing, type TemplateResult } from "lit";
import type { Diagnostic } from "../engine/types";
import { t } from "../messages";

/** Places are those in the file where the source is shown, else those within the equations. */
export function diagnosticList(diagnostics: Diagnostic[], inSource = false): TemplateResult[] {
  return diagnostics.map((diagnostic) => {
    const place = inSource ? diagnostic : diagnostic.span;
    const where = place?.line ? t("line", { line: String(place.line), column: String(place.column) }) : "";
    return html`<p class=${diagnostic.severity}>
      ${where} ${diagnostic.message} ${diagnostic.help ? html`<span class="muted">${diagnostic.help}</span>` : nothing}
    </p>`;
  });
}
