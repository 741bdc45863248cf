// An output's Monte Carlo distribution, beside those of the GUF and of convolution.
import { html, nothing, svg, type TemplateResult } from "lit";
import type { Part } from "../controls";
import type { Point } from "../engine/plots";
import type { Mcm } from "../engine/types";
import { amount, atPlace, estimate, grouped, withUnit } from "../format";
import { t, term } from "../messages";
import { type At, chart, extent, line, overUnit, titleOf } from "./chart";
import type { Shown } from "./shown";
import { table } from "./table";

/** The density of a distribution function. */
const slopes = (curve: Point[]): Point[] =>
  curve.flatMap(([x, y], index): Point[] => {
    const [before = x, below = y] = curve[index - 1] ?? [];
    return x > before ? [[(x + before) / 2, (y - below) / (x - before)]] : [];
  });

function shapes({ own, output, plots, width }: Shown, mcm: Mcm): Part {
  const { low, high, counts, below, above } = mcm.histogram;
  const { guf = [], convolution = [] } = plots?.curves[output] ?? {};
  const bin = (high - low) / counts.length;
  if (!(bin > 0)) return nothing;
  const total = counts.reduce((sum, count) => sum + count, below + above);
  const tops = counts.flatMap((count, index) =>
    [index, index + 1].map((edge): Point => [low + edge * bin, count / total / bin]),
  );
  let sum = below;
  const steps = counts.map((count, index): Point => [low + (index + 1) * bin, (sum += count) / total]);
  const peak = Math.max(...tops.map(([, density]) => density));
  const highest = Math.min(2 * peak, Math.max(peak, ...slopes(guf).map(([, density]) => density)));
  const gufEnds: Point = [own.guf.value - own.guf.U, own.guf.value + own.guf.U];
  const marks = (area: Point[], curves: Point[][], top: number) => (at: At) => [
    svg`<polygon class="area" points=${at([[low, 0], ...area, [high, 0]])} />`,
    line("dashed", at(curves[0] ?? [])),
    line("accent", at(curves[1] ?? [])),
    mcm.symmetric.map((end) =>
      line(
        "second",
        at([
          [end, 0],
          [end, top],
        ]),
      ),
    ),
    gufEnds.map((end) =>
      line(
        "dotted",
        at([
          [end, 0],
          [end, top],
        ]),
      ),
    ),
  ];
  const legend: [string, string][] = [
    ["area", term("method", "mcm")],
    ["line dashed", t("guf")],
    ...(convolution.length > 0 ? [["line accent", term("method", "convolution")] satisfies [string, string]] : []),
    ["line second", t("interval.symmetric")],
    ["line dotted", t("interval.guf")],
  ];
  const [x, name] = [{ range: [low, high] as Point, title: titleOf(own) }, own.name];
  const density = own.unit ? `${t("density")} × ${own.unit}` : t("density");
  return [
    chart({
      x,
      y: { range: [0, 1.05 * highest], title: density },
      size: [width, 250],
      caption: t("histogram", { name }),
      draw: marks(tops, [guf, convolution].map(slopes), 2 * highest),
      legend,
    }),
    intervals(own, mcm, gufEnds),
    html`<h3>${t("distribution_function")}</h3>`,
    chart({
      x,
      y: { range: [0, 1.02], title: t("probability") },
      size: [width, 200],
      caption: t("distribution_function_of", { name }),
      draw: marks(steps, [guf, convolution], 2),
      legend,
    }),
  ];
}

function intervals({ unit, coverage: { convolution } }: Shown["own"], mcm: Mcm, guf: Point): TemplateResult {
  const row = (name: string, [low, high]: Point): Part[] => [
    name,
    ...[low, high].map((end) => withUnit(atPlace(end, Math.floor(Math.log10((high - low) / 2)) - 2), unit)),
    amount(high - low, unit),
  ];
  const rows = [
    row(t("interval.guf"), guf),
    row(t("interval.symmetric"), mcm.symmetric),
    row(t("interval.shortest"), mcm.shortest),
  ];
  if (convolution) rows.splice(1, 0, row(term("method", "convolution"), [convolution.low, convolution.high]));
  return table(t("intervals"), [t("intervals"), t("from"), t("to"), t("length")], rows);
}

function convergence({ own, output, plots, width }: Shown): Part {
  const run = plots?.convergence[output] ?? [];
  const [last, delta] = [run.at(-1), own.validation?.delta ?? 0];
  if (!last || run.length < 2) return nothing;
  const [trials, value, u] = last;
  const curves = [
    run.map(([n, mean]): Point => [n, mean - value]),
    run.map(([n, , deviation]): Point => [n, deviation - u]),
  ];
  const draw = (at: At): unknown => [
    svg`<polygon class="area" points=${at([
      [0, -delta],
      [trials, -delta],
      [trials, delta],
      [0, delta],
    ])} />`,
    line("accent", at(curves[0] ?? [])),
    line("second", at(curves[1] ?? [])),
  ];
  const caption = t("convergence_of", {
    value: withUnit(estimate(value, u), own.unit),
    u: amount(u, own.unit),
    trials: grouped(trials),
    delta: amount(delta, own.unit),
  });
  const y = {
    range: extent([-delta, delta, ...curves.flat().map(([, gap]) => gap)]),
    title: overUnit(t("difference"), own.unit),
  };
  return [
    html`<h3>${t("convergence")}</h3>`,
    chart({
      x: { range: [0, trials], title: t("setting.trials") },
      y,
      size: [width, 200],
      caption,
      draw,
      legend: [
        ["line accent", t("role.estimate")],
        ["line second", t("role.u")],
        ["area", "±δ"],
      ],
    }),
  ];
}

export function distribution(shown: Shown): Part {
  const { mcm } = shown.own;
  if (mcm) return [shapes(shown, mcm), convergence(shown)];
  return html`<p class="muted waiting">
    ${typeof shown.evaluator.progress === "object" ? t("running") : t("no_trials")}
  </p>`;
}
