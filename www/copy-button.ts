// A button that copies, and says for a moment whether it did.
import { html, type TemplateResult } from "lit";
import { t } from "./messages";
import { copy } from "./transfer";

export function copyButton(
  label: string,
  content: (button: HTMLElement) => [text: string, html?: string],
  kind = "quiet",
): TemplateResult {
  const words = [t("not_copied"), t("copied")];
  const act = async (event: Event): Promise<void> => {
    const button = event.currentTarget as HTMLElement;
    const status = button.previousElementSibling;
    status?.replaceChildren(words[Number(await copy(...content(button)))] ?? "");
    setTimeout(() => status?.replaceChildren(), 2000);
  };
  return html`<span class="copy"
    ><small role="status"></small><button class=${kind} @click=${act}>${label}</button></span
  >`;
}
