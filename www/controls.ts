// Small pieces that the editor, the results and the site share.
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Diagnostic } from "./engine/types";
import { t, term } from "./messages";

export type Part = TemplateResult | string | typeof nothing | Part[];

export const typed = (event: Event): string => (event.target as HTMLInputElement).value;

/** `name` is for screen readers, where the label alone would not tell this list from others. */
export function select(
  label: string,
  options: [value: string, words: string][],
  chosen: string,
  choose: (value: string) => void,
  name = label,
): TemplateResult {
  return html`<label class="field choice"
    ><span>${label}</span>
    <select aria-label=${name} @change=${(event: Event) => choose(typed(event))}>
      ${options.map(([value, words]) => html`<option value=${value} .selected=${live(value === chosen)}>${words}</option>`)}
    </select></label
  >`;
}

/** The empty choice is the reader's own theme. */
export function themeSelect(chosen: string, choose: (theme: string) => void): TemplateResult {
  const themes: [string, string][] = [
    ["", t("theme.auto")],
    ["light", t("theme.light")],
    ["dark", t("theme.dark")],
  ];
  return select(t("theme"), themes, chosen, choose);
}

export function checkbox(words: Part, isChecked: boolean, change: (isChecked: boolean) => void): TemplateResult {
  const tell = (event: Event): void => change((event.target as HTMLInputElement).checked);
  return html`<label class="check"
    ><input type="checkbox" .checked=${live(isChecked)} @change=${tell} /><span>${words}</span></label
  >`;
}

/** A button that shows only a sign. */
export function iconButton(sign: string, name: string, act: () => void, isDisabled = false): TemplateResult {
  return html`<button class="quiet icon" aria-label=${name} title=${name} ?disabled=${isDisabled} @click=${act}>
    ${sign}
  </button>`;
}

/** `place` says which line and column to give, if any: those of the file, or those within the equations. */
export function diagnosticList(
  diagnostics: Diagnostic[],
  place?: "file" | "equations",
  mend?: (diagnostic: Diagnostic) => Part,
): Part {
  return diagnostics.slice(0, 50).map((diagnostic) => {
    const at = place && (place === "file" ? diagnostic : diagnostic.span);
    const where = at?.line ? t("line", { line: at.line, column: at.column ?? 1 }) : "";
    return html`<div class="remark ${diagnostic.severity}">
      <span class="unseen">${term("severity", diagnostic.severity)}:</span> ${where} ${diagnostic.message}
      <span class="muted">${diagnostic.help}</span> ${mend?.(diagnostic)}
    </div>`;
  });
}

/** A modal dialog, open for as long as it is rendered. */
export function dialog(title: string, close: () => void, content: Part): TemplateResult {
  return html`<dialog aria-label=${title} @close=${close}>
    <header>
      <h2>${title}</h2>
      ${iconButton("✕", t("close"), close)}
    </header>
    ${content}
  </dialog>`;
}

/** Call after rendering, where a dialog comes last. Focus goes back to where it was when the dialog goes. */
export function showDialogs(root: ShadowRoot | null): void {
  const own = root?.lastElementChild?.lastElementChild;
  if (!root || !(own instanceof HTMLDialogElement) || own.open) return;
  const opener = root.activeElement as HTMLElement | null;
  own.showModal();
  new MutationObserver((_, observer) => {
    if (own.isConnected) return;
    observer.disconnect();
    if (!root.querySelector("dialog")) opener?.focus();
  }).observe(own.parentNode ?? root, { childList: true });
}
