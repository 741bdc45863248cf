// Every coverage method side by side.
import { html, type TemplateResult } from "lit";
import type { Part } from "../controls";
import type { OutputResult } from "../engine/types";
import { amount, fixed, percent, symbol } from "../format";
import { t, term } from "../messages";
import { pnExplorer } from "./pn-explorer";
import type { Shown } from "./shown";
import { table } from "./table";

/** Monte Carlo's symmetric interval, in the terms of the other methods. */
export function monteCarloRow({ mcm }: OutputResult): { k: number | null; U: number; u: number | null } | undefined {
  const U = mcm && (mcm.symmetric[1] - mcm.symmetric[0]) / 2;
  return mcm && U !== undefined ? { k: mcm.u ? U / mcm.u : null, U, u: mcm.u } : undefined;
}

export function methods(shown: Shown): TemplateResult {
  const { coverage, unit, recommended, validation } = shown.own;
  const title = (key: string): Part =>
    html`${term("method", key)} <small>${key === recommended?.method ? t("recommended") : ""}</small>`;
  const rows = Object.entries(coverage).map(([key, { k, U, error, probability, holds }]): Part[] => [
    title(key),
    fixed(k, 3),
    amount(U, unit),
    error === undefined ? "–" : percent(error, 2),
    percent(probability, 2),
    holds ? t("hold") : html`<span class="muted">${t("not_hold")}</span>`,
  ]);
  const mcm = monteCarloRow(shown.own);
  if (mcm) {
    const error = coverage.convolution ? percent(mcm.U / coverage.convolution.U - 1, 2) : "–";
    rows.push([
      title("mcm"),
      mcm.k === null ? "–" : fixed(mcm.k, 3),
      amount(mcm.U, unit),
      error,
      percent(shown.result.p, 2),
      t("hold"),
    ]);
  }
  const head = [t("method"), symbol("k"), symbol("U"), t("error"), t("covers"), t("conditions")];
  const gaps = validation && {
    low: amount(validation.d_low, unit),
    high: amount(validation.d_high, unit),
    delta: amount(validation.delta, unit),
  };
  return html`${table(t("view.methods"), head, rows, [...Object.keys(coverage), "mcm"].indexOf(recommended?.method ?? ""))}
    <p><small>${gaps ? t("validation", gaps) : ""}</small></p>
    ${pnExplorer(shown)}`;
}
