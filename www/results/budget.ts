// The uncertainty budget (EA-4/02 table 4.1).
import { html, nothing, type TemplateResult } from "lit";
import type { Part } from "../controls";
import { copyButton } from "../copy-button";
import { amount, estimate, number, percent, symbol, withUnit } from "../format";
import { t, term } from "../messages";
import type { Shown } from "./shown";
import { pasteable, table } from "./table";

/** A longer budget shows only its largest contributions, until the rest are asked for. */
const LONGEST = 30;

export function budget({ result: { inputs }, own: { name, unit, guf }, showsAll, choose }: Shown): TemplateResult {
  const dof = (value: number | null): string => (value === null ? "∞" : number(value));
  const rows = guf.budget.map((row, index): Part[] => {
    const input = inputs[index];
    const own = input
      ? [
          symbol(row.name),
          withUnit(estimate(input.value, input.u), input.unit),
          amount(input.u, input.unit),
          term("distribution", input.distribution),
          dof(input.dof),
        ]
      : [t("second_order"), "", "", "", ""];
    const share = html`<span class="share"
      >${percent(row.share, 1)}<i .style=${`background-size: ${(100 * row.share).toFixed(0)}%`}></i
    ></span>`;
    return [...own, number(row.sensitivity, 4), amount(row.contribution, unit), share];
  });
  if (guf.correlation_share !== 0)
    rows.push([t("correlations"), "", "", "", "", "", "", percent(guf.correlation_share, 1)]);
  rows.push([
    symbol(name),
    withUnit(estimate(guf.value, guf.u), unit),
    "",
    "",
    dof(guf.dof),
    "",
    amount(guf.u, unit),
    "",
  ]);
  const head = [
    t("role.quantity"),
    t("role.estimate"),
    t("role.u"),
    t("role.distribution"),
    symbol("ν"),
    t("role.sensitivity"),
    t("role.contribution"),
    t("share"),
  ];
  const bySize = [...inputs.keys()].sort((a, b) => (guf.budget[b]?.share ?? 0) - (guf.budget[a]?.share ?? 0));
  const small = new Set(showsAll ? [] : bySize.slice(LONGEST));
  const content = (button: HTMLElement): [string, string] => {
    const shown = button.closest("[role=tabpanel]")?.querySelector("table");
    return shown ? pasteable(shown) : ["", ""];
  };
  return html`<div class="budget">${table(t("view.budget"), head, rows, rows.length - 1, (row) => small.has(row))}</div>
    ${small.size > 0 ? html`<button class="quiet" @click=${() => choose({ showsAll: true })}>${t("show_smaller", { count: small.size })}</button>` : nothing}
    <div class="heading">
      <small>${guf.correlation_share === 0 ? nothing : t("shares_correlated")}</small
      >${copyButton(t("copy_table"), content)}
    </div>`;
}
