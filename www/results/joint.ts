// Several outputs together: their matrices, their regions, and any pair in its plane.
import { html, nothing, svg, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { typed } from "../editor/form";
import type { Evaluation, Joint, Plots, Point } from "../engine/types";
import { fixed, number, symbol } from "../format";
import { t, term } from "../messages";
import { chart, titleOf } from "./charts";
import { type Cell, table } from "./tables";

type Pair = NonNullable<Plots["pair"]>;

function plane(
  { outputs, joint: all }: Evaluation,
  { outputs: [i, j], sample, factors, strips, area }: Pair,
): TemplateResult | typeof nothing {
  const [x, y] = [outputs[i], outputs[j]];
  if (!x || !y) return nothing;
  const r = all?.mcm?.correlation?.[i]?.[j] ?? 0;
  const place = (a: number, b: number): Point => [
    (x.mcm?.value ?? 0) + a * (x.mcm?.u ?? 0),
    (y.mcm?.value ?? 0) + b * (y.mcm?.u ?? 0),
  ];
  const [k, side] = factors ?? [0, 0];
  const angles = Array.from({ length: factors ? 96 : 0 }, (_, step) => (step * Math.PI) / 48);
  const ellipse = angles.map((angle) => place(k * Math.cos(angle), k * Math.cos(angle - Math.acos(r))));
  const rectangle = factors ? [place(-side, -side), place(side, -side), place(side, side), place(-side, side)] : [];
  const extent = [...ellipse, ...rectangle, ...strips.flat()];
  const range = (axis: 0 | 1): Point => {
    const values = (extent.length > 0 ? extent : sample).map((point) => point[axis]);
    const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    return [low - 0.1 * (high - low), high + 0.1 * (high - low)];
  };
  const draw = (at: (points: Point[]) => string): TemplateResult => svg`
    <path class="area" data-region="smallest" d=${strips.map((strip) => `M${at(strip)}z`).join("")} />
    <path class="dots" d=${sample.map((point) => `M${at([point])}h0`).join("")} />
    <polygon class="line accent" data-region="ellipse" points=${at(ellipse)} />
    <polygon class="line dashed" data-region="rectangle" points=${at(rectangle)} />`;
  const label = t("pair_plot", { x: x.name, y: y.name, area: number(area) });
  return chart({ range: range(0), title: titleOf(x) }, { range: range(1), title: titleOf(y) }, 380, label, draw, [
    ["line accent", t("ellipsoid")],
    ["line dashed", t("rectangle")],
    ["area", t("smallest")],
  ]);
}

export function joint(
  result: Evaluation,
  { guf, mcm, validation }: Joint,
  pair: Pair | null | undefined,
  choose: (pair: [string, string]) => void,
): TemplateResult {
  const names = result.outputs.map(({ name }) => name);
  const [first, second] = [{ method: t("guf") }, { method: term("method", "mcm") }];
  const matrix = (title: string, rows: number[][] | null | undefined, show: (x: number) => string): Cell => {
    const cells = rows?.map((row, index) => [symbol(names[index] ?? ""), ...row.map(show)]);
    return cells
      ? html`<h3>${title}</h3>
          ${table(title, [t("output"), ...names.map(symbol)], cells)}`
      : "";
  };
  const chooser = ({ outputs }: Pair, axis: 0 | 1, label: string): TemplateResult => {
    const change = (event: Event): void => {
      const chosen = Number(typed(event));
      // Choosing the other axis's output swaps the two.
      const [a, b] = outputs.map((own, index) => names[index === axis ? chosen : own === chosen ? outputs[axis] : own]);
      choose([a ?? "", b ?? ""]);
    };
    const options = names.map(
      (name, index) => html`<option value=${index} .selected=${live(index === outputs[axis])}>${name}</option>`,
    );
    return html`<label class="choice"
      ><span>${label}</span
      ><select aria-label=${label} @change=${change}>
        ${options}
      </select></label
    >`;
  };
  const regions = [
    [
      t("ellipsoid"),
      number(guf.k_ellipsoid),
      number(mcm?.k_ellipsoid),
      number(guf.volume_ellipsoid),
      number(mcm?.volume_ellipsoid),
    ],
    [
      t("rectangle"),
      number(guf.k_rectangle),
      number(mcm?.k_rectangle),
      number(guf.volume_rectangle),
      number(mcm?.volume_rectangle),
    ],
    [
      `${t("smallest")} ${mcm ? `(${mcm.smallest_region.outputs.join(", ")})` : ""}`,
      "–",
      "–",
      "–",
      number(mcm?.smallest_region.volume),
    ],
  ];
  const verdict = validation ? (validation.passed ? "joint_passed" : "joint_failed") : "joint_none";
  return html`
    ${mcm ? html`<p class=${validation?.passed ? "verdict good" : "verdict"}>${t(verdict)}</p>` : nothing}
    ${
      pair
        ? html`<div class="fields">${chooser(pair, 0, t("across"))} ${chooser(pair, 1, t("up"))}</div>
            ${plane(result, pair)}`
        : nothing
    }
    ${table(t("region"), [t("region"), t("factor_of", first), t("factor_of", second), t("volume_of", first), t("volume_of", second)], regions)}
    ${matrix(t("correlation_of", first), guf.correlation, (r) => fixed(r, 3))}
    ${matrix(t("correlation_of", second), mcm?.correlation, (r) => fixed(r, 3))}
    ${matrix(t("covariance_of", first), guf.covariance, (x) => number(x))}
    ${matrix(t("covariance_of", second), mcm?.covariance, (x) => number(x))}
  `;
}
