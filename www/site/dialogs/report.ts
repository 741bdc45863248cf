// The report of the current result, at any level and in any format.
import { html, nothing } from "lit";
import { diagnosticList, select } from "../../controls";
import { copyButton } from "../../copy-button";
import { faultsOf } from "../../engine/error";
import { askFiles } from "../../engine/files";
import type { Diagnostic } from "../../engine/types";
import { type Key, t } from "../../messages";
import { download } from "../../transfer";
import type { Dialog } from "./context";
import { paper, paperButtons } from "./paper";

const LEVELS = ["brief", "standard", "full"];
/** Each format's name and extension. */
const FORMATS = {
  html: ["HTML", "html"],
  text: ["TXT", "txt"],
  markdown: ["Markdown", "md"],
  latex: ["LaTeX", "tex"],
  csv: ["CSV", "csv"],
  xlsx: ["XLSX", "xlsx"],
  json: ["JSON", "json"],
} as const;
type Format = keyof typeof FORMATS;

export const report: Dialog = ({ evaluator, lang, title, redraw }) => {
  let choice = { level: "standard", format: "html" as Format };
  let asked: typeof choice | undefined;
  let made: { bytes?: Uint8Array; faults?: Diagnostic[] } | undefined;

  async function make(): Promise<void> {
    const { format, level } = (asked = choice);
    const { source, result, pair } = evaluator;
    const writing =
      format === "json"
        ? Promise.resolve(new TextEncoder().encode(JSON.stringify(result, null, 2)))
        : askFiles("report", source, { lang, pair, seed: result?.run.seed ?? undefined }, format, level);
    const own = await writing.then(
      (bytes) => ({ bytes }),
      (cause: unknown) => ({ faults: faultsOf(cause) }),
    );
    if (format === choice.format && level === choice.level) made = own;
    redraw();
  }
  const choose = (change: Partial<typeof choice>): void => {
    [choice, made] = [{ ...choice, ...change }, undefined];
    redraw();
  };

  return () => {
    if (evaluator.faults.length > 0) return [html`<p>${t("no_report")}</p>`, diagnosticList(evaluator.faults)];
    if (evaluator.progress === "cancelled") return html`<p>${t("cancelled")} ${t("no_report")}</p>`;
    if (!evaluator.isCurrent || evaluator.progress) return html`<p class="muted">${t("running")}</p>`;
    if (asked !== choice) void make();
    const { format, level } = choice;
    const [[name, extension], bytes] = [FORMATS[format], made?.bytes];
    const text = bytes && format !== "xlsx" ? new TextDecoder().decode(bytes) : undefined;
    const formats = Object.entries(FORMATS).map(([key, [own]]): [string, string] => [key, own]);
    return html`<div class="fields">
        ${select(
          t("level"),
          LEVELS.map((own) => [own, t(`level.${own}` as Key)]),
          level,
          (next) => choose({ level: next }),
        )}
        ${select(t("format"), formats, format, (next) => choose({ format: next as Format }))}
        ${format === "html" ? paperButtons(title, text) : html`<button class="primary" ?disabled=${!bytes} @click=${() => download(bytes?.slice() ?? "", title, extension)}>${t("save_as", { format: name })}</button>`}
        ${text && format !== "html" ? copyButton(t("copy"), () => [text], "") : nothing}
      </div>
      ${made ? diagnosticList(made.faults ?? []) : html`<p class="muted paper">${t("loading")}</p>`}
      ${text === undefined ? nothing : format === "html" ? paper(t("report"), text) : html`<textarea class="code paper" wrap="off" readonly aria-label=${name} .value=${text}></textarea>`}`;
  };
};
