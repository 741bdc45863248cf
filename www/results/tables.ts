import { html, type TemplateResult } from "lit";
import { until } from "lit/directives/until.js";
import { pnTable } from "../engine";
import type { Evaluation, OutputResult, PnRow } from "../engine/types";
import { amount, estimate, fixed, number, percent, symbol, withUnit } from "../format";
import { t, term } from "../messages";

export type Cell = TemplateResult | string;

/** The first cell of each row heads it. A wide table scrolls within its own frame. */
export function table(name: string, head: Cell[], rows: Cell[][], marked = -1): TemplateResult {
  const row = ([first, ...rest]: Cell[], index: number): TemplateResult =>
    html`<tr class=${index === marked ? "marked" : ""}>
      <th scope="row">${first}</th>
      ${rest.map((cell) => html`<td>${cell}</td>`)}
    </tr>`;
  return html`<div class="scroll" tabindex="0">
    <table aria-label=${name}>
      <thead>
        <tr>
          ${head.map((cell) => html`<th scope="col">${cell}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(row)}
      </tbody>
    </table>
  </div>`;
}

export function budget({ inputs }: Evaluation, { name, unit, guf }: OutputResult): TemplateResult {
  const dof = (value: number | null): string => (value === null ? "∞" : number(value));
  const rows = guf.budget.map((row, index): Cell[] => {
    const input = inputs[index];
    const own = input
      ? [withUnit(estimate(input.value, input.u), input.unit), amount(input.u, input.unit), dof(input.dof)]
      : ["", "", ""];
    const share = html`<span class="share"
      >${percent(row.share, 1)}<progress aria-hidden="true" value=${row.share}></progress
    ></span>`;
    return [symbol(row.name), ...own, number(row.sensitivity, 4), amount(row.contribution, unit), share];
  });
  if (guf.correlation_share !== 0)
    rows.push([t("correlations"), "", "", "", "", "", percent(guf.correlation_share, 1)]);
  rows.push([symbol(name), withUnit(estimate(guf.value, guf.u), unit), "", dof(guf.dof), "", amount(guf.u, unit), ""]);
  const head = [t("quantity"), t("estimate"), t("u"), t("dof"), t("sensitivity"), t("contribution"), t("share")];
  return table(t("budget"), head, rows, rows.length - 1);
}

/** Monte Carlo's symmetric interval, in the terms of the other methods. */
export function monteCarloRow({ mcm }: OutputResult): { k: number | null; U: number; u: number | null } | undefined {
  const U = mcm && (mcm.symmetric[1] - mcm.symmetric[0]) / 2;
  return mcm && U !== undefined ? { k: mcm.u ? U / mcm.u : null, U, u: mcm.u } : undefined;
}

export function methods(output: OutputResult, p: number): TemplateResult {
  const { coverage, unit, recommended } = output;
  const title = (key: string): Cell =>
    html`${term("method", key)} <small>${key === recommended?.method ? t("recommended") : ""}</small>`;
  const rows = Object.entries(coverage).map(([key, { k, U, error, probability, holds }]): Cell[] => [
    title(key),
    fixed(k, 3),
    amount(U, unit),
    error === undefined ? "–" : percent(error, 2),
    percent(probability, 2),
    holds ? t("hold") : html`<span class="muted">${t("not_hold")}</span>`,
  ]);
  const mcm = monteCarloRow(output);
  if (mcm) {
    const error = coverage.convolution ? percent(mcm.U / coverage.convolution.U - 1, 2) : "–";
    rows.push([
      title("mcm"),
      mcm.k === null ? "–" : fixed(mcm.k, 3),
      amount(mcm.U, unit),
      error,
      percent(p, 2),
      t("hold"),
    ]);
  }
  const head = [t("method"), symbol("k"), symbol("U"), t("error"), t("covers"), t("conditions")];
  return table(t("methods"), head, rows, [...Object.keys(coverage), "mcm"].indexOf(recommended?.method ?? ""));
}

let latest: { p: number; rows: Promise<PnRow[]> } | undefined;

/** The table for p, with this budget's row marked. A ratio of null is infinite. */
export function pnRows(p: number, ratio: number | null | undefined): TemplateResult {
  if (latest?.p !== p) latest = { p, rows: pnTable(p).catch(() => []) };
  const items = latest.rows.then((rows) => {
    const own = ratio === undefined ? -1 : rows.findIndex(({ r_max }) => (ratio ?? Infinity) <= (r_max ?? Infinity));
    const item = ({ k, r_max }: PnRow, index: number): TemplateResult =>
      html`<li aria-current=${index === own}><b>${fixed(k, 2)}</b> ${r_max === null ? "∞" : fixed(r_max, 3)}</li>`;
    return rows.map(item);
  });
  return html`<p class="muted">
      ${t("pn_caption", { p: number(100 * p, 12), r: ratio === null ? "∞" : number(ratio, 5) })}
    </p>
    <ol class="pn" aria-label=${t("pn_table")}>
      ${until(items)}
    </ol>`;
}
