// Reruns the published examples on the engine and the workers that the page itself uses.
import { html } from "lit";
import { diagnosticList } from "../../controls";
import { evaluate } from "../../engine";
import { faultsOf } from "../../engine/error";
import { askFiles } from "../../engine/files";
import type { Diagnostic } from "../../engine/types";
import { t } from "../../messages";
import type { Dialog } from "./context";
import { paper, paperButtons } from "./paper";

interface Record {
  html: string;
  passed: boolean;
  summary: string;
}

export const selfcheck: Dialog = ({ lang, redraw }) => {
  const results: string[] = [];
  let [total, record, faults]: [number, Record | undefined, Diagnostic[]] = [1, undefined, []];

  async function check(): Promise<void> {
    const examples = await askFiles("publishedExamples");
    total = examples.length;
    for (const example of examples) {
      results.push(await evaluate(example).then(JSON.stringify, String));
      redraw();
    }
    const date = `${new Date().toISOString().slice(0, 16).replace("T", " ")} UTC`;
    record = JSON.parse(await askFiles("selfcheckRecord", results, date, navigator.userAgent, lang)) as Record;
  }
  void check()
    .catch((cause: unknown) => (faults = faultsOf(cause)))
    .then(redraw);

  return () =>
    record
      ? html`<div class="fields">
            <p role="status" class="remark ${record.passed ? "good" : "error"}">${record.summary}</p>
            ${paperButtons(t("selfcheck"), record.html)}
          </div>
          ${paper(t("selfcheck"), record.html)}`
      : html`<p>${t("selfcheck_about")}</p>
          <progress aria-label=${t("selfcheck")} max=${total} value=${results.length}></progress
          >${diagnosticList(faults)}`;
};
