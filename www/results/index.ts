// A result: the statement and verdict first, then each view of it.
import { html, nothing, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import { live } from "lit/directives/live.js";
import { typed } from "../editor/form";
import type { Evaluation, OutputResult, Plots, Progress } from "../engine/types";
import { amount, fixed, number } from "../format";
import { t, term } from "../messages";
import { histogram } from "./charts";
import { diagnosticList } from "./diagnostics";
import { joint } from "./joint";
import { budget, methods, monteCarloRow, pnRows } from "./tables";

export interface Shown {
  result: Evaluation;
  plots: Plots | undefined;
  progress: Progress | "cancelled" | undefined;
  output: number;
  /** Changes a setting of the model. */
  set: (key: string, value: string) => void;
  chooseOutput: (index: number) => void;
  choosePair: (pair: [string, string]) => void;
  cancel: () => void;
}

function verdict(
  { recommended, statement, coverage, validation }: OutputResult,
  { result, set }: Shown,
): TemplateResult | typeof nothing {
  if (!recommended) return nothing;
  const { method, reason } = recommended;
  const k = method === "mcm" || method === "fixed" ? undefined : coverage[method]?.k;
  const words = k === undefined ? t("adopt_mcm") : t("adopt", { k: fixed(k, 2) });
  const isNoisy = validation?.conclusive === false && result.run.stabilised === undefined;
  return html`<div class=${method === statement.method ? "verdict good" : "verdict"}>
    <p>${reason}</p>
    ${method === statement.method ? nothing : html`<button class="primary" @click=${() => set("coverage", method)}>${words}</button>`}
    ${isNoisy ? html`<button @click=${() => set("trials", "adaptive")}>${t("adaptive")}</button>` : nothing}
  </div>`;
}

/** The GUF beside PN beside Monte Carlo. */
function comparison(output: OutputResult): TemplateResult {
  const card = (name: string, figures: { k: number | null; U: number; u: number | null } | undefined): TemplateResult =>
    html`<div role="group" aria-label=${name}>
      <h3>${name}</h3>
      <p class="figure"><var>U</var> = ${figures ? amount(figures.U, output.unit) : "–"}</p>
      <p>
        <var>u<sub>c</sub></var> = ${typeof figures?.u === "number" ? amount(figures.u, output.unit) : "–"}
      </p>
      <p><var>k</var> = ${typeof figures?.k === "number" ? fixed(figures.k, 2) : "–"}</p>
    </div>`;
  const { guf, coverage } = output;
  return html`<div class="cards">
    ${card(t("guf"), guf)} ${card(term("method", "pn"), coverage.pn && { ...coverage.pn, u: guf.u })}
    ${card(term("method", "mcm"), monteCarloRow(output))}
  </div>`;
}

function status({ progress, result: { run }, cancel }: Shown): TemplateResult | string {
  if (progress === "cancelled") return t("cancelled");
  if (progress) {
    return html`<progress aria-label=${t("running")} max=${progress.total} value=${progress.done}></progress>
      <button @click=${cancel}>${t("cancel")}</button>`;
  }
  return run.trials > 0
    ? t("run", { trials: run.trials.toLocaleString("en").replaceAll(",", " "), seed: String(run.seed) })
    : "";
}

export function results(shown: Shown): TemplateResult | typeof nothing {
  const { result, plots, output: index } = shown;
  const output = result.outputs[index];
  if (!output) return nothing;
  const { statement } = output;
  const notes = result.diagnostics.filter(({ severity }) => severity === "note");
  const relative =
    statement.relative_U === undefined ? "" : t("relative", { percent: number(100 * statement.relative_U, 2) });
  const views = (): TemplateResult => html`
    ${comparison(output)}
    <h2>${t("budget")}</h2>
    ${budget(result, output)}
    ${
      output.mcm
        ? html`<h2>${t("distribution")}</h2>
            ${histogram(output, output.mcm, plots?.curves[index])}`
        : nothing
    }
    <h2>${t("methods")}</h2>
    ${methods(output, result.p)}
    ${
      result.joint
        ? html`<h2>${t("joint")}</h2>
            ${joint(result, result.joint, plots?.pair, shown.choosePair)}`
        : nothing
    }
    <h2>${t("pn_table")}</h2>
    ${pnRows(result.p, output.r_u)}
  `;
  return html`
    ${
      result.outputs.length > 1
        ? html`<select aria-label=${t("output")} @change=${(event: Event) => shown.chooseOutput(Number(typed(event)))}>
            ${result.outputs.map(({ statement: own }, j) => html`<option value=${j} .selected=${live(j === index)}>${own.result}</option>`)}
          </select>`
        : nothing
    }
    <p class="statement">${statement.result}</p>
    <p class="conditions">${statement.conditions}</p>
    <p class="muted facts"><span>${t("concise", { text: statement.concise })}</span> <span>${relative}</span></p>
    <p class="muted status">${status(shown)}</p>
    ${verdict(output, shown)} ${diagnosticList(result.diagnostics.filter(({ severity }) => severity === "warning"))}
    ${
      notes.length > 0
        ? html`<details>
            <summary>${t("notes", { count: String(notes.length) })}</summary>
            ${diagnosticList(notes)}
          </details>`
        : nothing
    }
    ${guard([result, index], views)}
  `;
}
