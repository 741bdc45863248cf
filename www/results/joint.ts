// Several outputs together: their matrices, their regions, and any pair in its plane.
import { html, nothing, svg, type TemplateResult } from "lit";
import { type Part, select } from "../controls";
import type { Plots, Point } from "../engine/plots";
import { fixed, number, symbol } from "../format";
import { t, term } from "../messages";
import { type At, type Axis, chart, extent, titleOf } from "./chart";
import type { Shown } from "./shown";
import { table } from "./table";

type Pair = NonNullable<Plots["pair"]>;

function plane(
  { result: { outputs, joint: all }, width }: Shown,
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
  const outline = [...ellipse, ...rectangle, ...strips.flat()];
  const axis = (index: 0 | 1): Axis => ({
    range: extent((outline.length > 0 ? outline : sample).map((point) => point[index])),
    title: titleOf(index ? y : x),
  });
  const draw = (at: At): TemplateResult => svg`
    <path class="area" data-region="smallest" d=${strips.map((strip) => `M${at(strip)}z`).join("")} />
    <path class="dots" d=${sample.map((point) => `M${at([point])}h0`).join("")} />
    <polygon class="line accent" data-region="ellipse" points=${at(ellipse)} />
    <polygon class="line dashed" data-region="rectangle" points=${at(rectangle)} />`;
  const caption = t("pair_plot", { x: x.name, y: y.name, area: number(area) });
  const legend: [string, string][] = [
    ["line accent", t("ellipsoid")],
    ["line dashed", t("rectangle")],
    ["area", t("smallest")],
  ];
  return chart({
    x: axis(0),
    y: axis(1),
    size: [width, Math.min(width, 380)],
    caption,
    draw,
    legend: legend.slice(factors ? 0 : 2),
  });
}

export function joint(shown: Shown): Part {
  const { result, choosePair } = shown;
  if (!result.joint) return nothing;
  const [{ guf, mcm, validation }, pair] = [result.joint, shown.plots?.pair];
  const names = result.outputs.map(({ name }) => name);
  const [first, second] = [{ method: t("guf") }, { method: term("method", "mcm") }];
  const matrix = (title: string, rows: number[][] | null | undefined, show: (x: number) => string): Part => {
    const cells = rows?.map((row, index) => [symbol(names[index] ?? ""), ...row.map(show)]);
    return cells
      ? html`<h3>${title}</h3>
          ${table(title, [t("output"), ...names.map(symbol)], cells)}`
      : "";
  };
  const chooser = ({ outputs }: Pair, axis: 0 | 1, label: string): TemplateResult => {
    const change = (value: string): void => {
      const chosen = Number(value);
      // Choosing the other axis's output swaps the two.
      const [a, b] = outputs.map((own, index) => names[index === axis ? chosen : own === chosen ? outputs[axis] : own]);
      choosePair([a ?? "", b ?? ""]);
    };
    return select(
      label,
      names.map((name, index) => [String(index), name]),
      String(outputs[axis]),
      change,
    );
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
    ${mcm ? html`<p class=${validation?.passed ? "remark good" : "remark warning"}>${t(verdict)}</p>` : nothing}
    ${matrix(t("correlation_of", first), guf.correlation, (r) => fixed(r, 3))}
    ${
      pair
        ? html`<div class="fields">${chooser(pair, 0, t("across"))} ${chooser(pair, 1, t("up"))}</div>
            ${plane(shown, pair)}`
        : nothing
    }
    ${table(t("region"), [t("region"), t("factor_of", first), t("factor_of", second), t("volume_of", first), t("volume_of", second)], regions)}
    ${matrix(t("correlation_of", second), mcm?.correlation, (r) => fixed(r, 3))}
    ${matrix(t("covariance_of", first), guf.covariance, (x) => number(x))}
    ${matrix(t("covariance_of", second), mcm?.covariance, (x) => number(x))}
  `;
}
