// A result: the statement and the verdict first, then one view of it.
import { html, nothing, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import { diagnosticList, type Part } from "../controls";
import { copyButton } from "../copy-button";
import type { Diagnostic, OutputResult } from "../engine/types";
import { amount, fixed, grouped, number, symbol } from "../format";
import { t, term } from "../messages";
import { budget } from "./budget";
import { distribution } from "./distribution";
import { joint } from "./joint";
import { methods, monteCarloRow } from "./methods";
import type { Shown, View } from "./shown";
import { working } from "./working";

const DRAW: Record<View, (shown: Shown) => Part> = { budget, distribution, methods, joint, working };

export const stated = ({ name, statement: { result } }: OutputResult): Part => [
  symbol(name),
  result.slice(name.length),
];

function verdict({ own: { recommended, statement, coverage, validation }, result, evaluator, set }: Shown): Part {
  if (!recommended)
    return typeof evaluator.progress === "object"
      ? html`<div class="verdict pending"><p class="muted">${t("running")}</p></div>`
      : nothing;
  const { method, reason } = recommended;
  const k = method === "mcm" || method === "fixed" ? undefined : coverage[method]?.k;
  const words = k === undefined ? t("adopt_mcm") : t("adopt", { k: fixed(k, 2) });
  const isNoisy = validation?.conclusive === false && result.run.stabilised === undefined;
  return html`<div class="verdict ${method === statement.method ? "good" : ""}">
    <p>${reason}</p>
    ${method === statement.method ? nothing : html`<button class="primary" @click=${() => set("coverage", method)}>${words}</button>`}
    ${isNoisy ? html`<button @click=${() => set("trials", "adaptive")}>${t("adaptive")}</button>` : nothing}
  </div>`;
}

/** A warning that is given for many quantities is shown once, with the rest folded away. */
function warnings(all: Diagnostic[]): Part {
  return [...new Set(all.map(({ code }) => code))].map((code) => {
    const own = all.filter((warning) => warning.code === code);
    const rest = own.slice(1);
    return diagnosticList(rest.length < 2 ? own : own.slice(0, 1), undefined, () =>
      rest.length < 2
        ? nothing
        : html`<details>
            <summary>${t("likewise", { count: rest.length })}</summary>
            ${rest.map(({ message }) => html`<p>${message}</p>`)}
          </details>`,
    );
  });
}

/** The GUF beside PN beside Monte Carlo. */
function comparison(own: OutputResult): TemplateResult {
  const card = (name: string, figures: { k: number | null; U: number; u: number | null } | undefined): TemplateResult =>
    html`<div role="group" aria-label=${name}>
      <small>${name}</small>
      <p class="figure"><var>U</var> = ${figures ? amount(figures.U, own.unit) : "–"}</p>
      <p>
        <span>${symbol("u_c")} = ${typeof figures?.u === "number" ? amount(figures.u, own.unit) : "–"}</span>
        <span><var>k</var> = ${typeof figures?.k === "number" ? fixed(figures.k, 2) : "–"}</span>
      </p>
    </div>`;
  const {
    guf,
    coverage: { pn },
  } = own;
  return html`<div class="cards">
    ${card(t("guf"), guf)}
    ${pn ? card(term("method", "pn") + (pn.holds ? "" : ` (${t("unfit")})`), { ...pn, u: guf.u }) : nothing}
    ${card(term("method", "mcm"), monteCarloRow(own))}
  </div>`;
}

function status({ evaluator: { progress, cancel }, result: { run } }: Shown): Part {
  if (progress === "cancelled") return t("cancelled");
  if (progress)
    return html`<progress aria-label=${t("running")} max=${progress.total} value=${progress.done}></progress>
      <button class="quiet" @click=${cancel}>${t("cancel")}</button>`;
  return run.trials > 0 ? t("run", { trials: grouped(run.trials), seed: String(run.seed) }) : "";
}

function tabs(shown: Shown): Part {
  const views = shown.views.filter((view) => view !== "joint" || shown.result.joint);
  const chosen = views.includes(shown.view) ? shown.view : views[0];
  if (!chosen) return nothing;
  const move = (event: KeyboardEvent): void => {
    const at = views.indexOf(chosen);
    const next = {
      ArrowRight: (at + 1) % views.length,
      ArrowLeft: (at + views.length - 1) % views.length,
      Home: 0,
      End: views.length - 1,
    }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    shown.choose({ view: views[next] });
    (event.currentTarget as HTMLElement).querySelectorAll("button")[next]?.focus();
  };
  const tab = (view: View): TemplateResult =>
    html`<button
      role="tab"
      id=${view}
      aria-selected=${view === chosen}
      aria-controls="view"
      tabindex=${view === chosen ? 0 : -1}
      @click=${() => shown.choose({ view })}
    >
      ${t(`view.${view}`)}
    </button>`;
  // A long budget is drawn again only when it changes; other views also wait for their workers.
  const content =
    chosen === "budget" ? guard([shown.own, shown.lang, shown.showsAll], () => budget(shown)) : DRAW[chosen](shown);
  return html`<div role="tablist" aria-label=${t("views")} @keydown=${move}>${views.map(tab)}</div>
    <div role="tabpanel" id="view" aria-labelledby=${chosen}>${content}</div>`;
}

export function results(shown: Shown): TemplateResult {
  const { result, own, output, choose } = shown;
  const { statement } = own;
  const remarks = (severity: string): typeof result.diagnostics =>
    result.diagnostics.filter((remark) => remark.severity === severity);
  const relative =
    statement.relative_U === undefined ? "" : t("relative", { percent: number(100 * statement.relative_U, 2) });
  const chooser = (other: OutputResult, index: number): TemplateResult =>
    html`<button aria-pressed=${index === output} @click=${() => choose({ output: index, ratio: undefined })}>
      ${stated(other)}
    </button>`;
  return html`
    ${result.outputs.length > 1 ? html`<div class="outputs" role="group" aria-label=${t("outputs")}>${result.outputs.map(chooser)}</div>` : nothing}
    <div class="heading">
      <p class="statement" role="status">${stated(own)}</p>
      ${copyButton(t("copy"), () => [statement.text])}
    </div>
    <p>${statement.conditions}</p>
    <p class="muted facts"><span>${t("concise", { text: statement.concise })}</span> <span>${relative}</span></p>
    ${verdict(shown)} ${warnings(remarks("warning"))}
    ${
      remarks("note").length > 0
        ? html`<details>
            <summary>${t("notes", { count: remarks("note").length })}</summary>
            ${diagnosticList(remarks("note"))}
          </details>`
        : nothing
    }
    ${comparison(own)}
    <p class="muted status">${status(shown)}</p>
    ${tabs(shown)}
  `;
}
