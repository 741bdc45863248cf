// Charts: pure functions from a result to SVG.
import { html, svg, type TemplateResult } from "lit";
import type { Mcm, OutputResult, Plots, Point } from "../engine/types";
import { estimate, withUnit } from "../format";
import { t, term } from "../messages";

const [WIDTH, RIGHT, TOP, BOTTOM] = [560, 24, 8, 44];

export interface Axis {
  range: Point;
  title?: string;
}

export const titleOf = ({ name, unit }: OutputResult): string =>
  unit ? `${name} / ${/[/·*\s]/.test(unit) ? `(${unit})` : unit}` : name;

/** Round values along an axis, each with its label. */
function ticks({ range: [low, high], title }: Axis): [number, string][] {
  const decade = 10 ** Math.floor(Math.log10((high - low) / 5));
  const step = decade * ([1, 2, 5].find((size) => (high - low) / (size * decade) <= 6) ?? 10);
  const values = Array.from({ length: title ? 7 : 0 }, (_, index) => (Math.ceil(low / step) + index) * step);
  return values.filter((value) => value <= high).map((value) => [value, estimate(value, step)]);
}

/** A frame with axes; `draw` gets a function that turns points into an SVG list of coordinates. */
export function chart(
  x: Axis,
  y: Axis,
  height: number,
  label: string,
  draw: (at: (points: Point[]) => string) => TemplateResult,
  legend: [string, string][],
): TemplateResult {
  const left = y.title ? 34 + 7 * Math.max(0, ...ticks(y).map(([, text]) => text.length)) : RIGHT;
  const part = (value: number, { range: [low, high] }: Axis): number =>
    Math.min(Math.max((value - low) / (high - low) || 0, -9), 9);
  const [width, tall, floor] = [WIDTH - left - RIGHT, height - TOP - BOTTOM, height - BOTTOM];
  const at = (points: Point[]): string =>
    points.map(([a, b]) => `${(width * part(a, x)).toFixed(1)},${(tall * (1 - part(b, y))).toFixed(1)}`).join(" ");
  return html`<figure>
    <svg viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label=${label}>
      <svg x=${left} y=${TOP} width=${width} height=${tall}>${draw(at)}</svg>
      <path class="axis" d="M${left},${y.title ? TOP : floor}V${floor}h${width}" />
      ${ticks(x).map(([value, text]) => svg`<g transform="translate(${left + width * part(value, x)},${floor})"><path class="axis" d="M0,0v4" /><text y="18" text-anchor="middle">${text}</text></g>`)}
      ${ticks(y).map(([value, text]) => svg`<g transform="translate(${left},${floor - tall * part(value, y)})"><path class="axis" d="M0,0h-4" /><text x="-7" y="4" text-anchor="end">${text}</text></g>`)}
      <text x=${left + width / 2} y=${height - 5} text-anchor="middle">${x.title}</text>
      <text transform="translate(14,${TOP + tall / 2}) rotate(-90)" text-anchor="middle">${y.title}</text>
    </svg>
    <figcaption>
      ${legend.map(
        ([kind, words]) =>
          html`<span
            ><svg viewBox="0 0 22 10" aria-hidden="true">
              <path class=${kind} d=${kind.includes("line") ? "M0,5h22" : "M0,0h22v10H0z"} /></svg
            >${words}</span
          >`,
      )}
      <p>${label}</p>
    </figcaption>
  </figure>`;
}

export function histogram(output: OutputResult, mcm: Mcm, curves: Plots["curves"][number] | undefined): TemplateResult {
  const { low, high, counts, below, above } = mcm.histogram;
  const width = (high - low) / counts.length;
  const total = counts.reduce((sum, count) => sum + count, below + above);
  const tops = counts.flatMap((count, bin) =>
    [bin, bin + 1].map((edge): Point => [low + edge * width, count / total / width]),
  );
  const peak = Math.max(...tops.map(([, density]) => density));
  const highest = Math.min(2 * peak, Math.max(peak, ...(curves?.guf ?? []).map(([, density]) => density)));
  const range = ([a, b]: Point): string =>
    withUnit(`[${estimate(a, (b - a) / 2)}, ${estimate(b, (b - a) / 2)}]`, output.unit);
  const label = t("histogram", { name: output.name, symmetric: range(mcm.symmetric), shortest: range(mcm.shortest) });
  const draw = (at: (points: Point[]) => string): TemplateResult => svg`
    <polygon class="area" points=${at([[low, 0], ...tops, [high, 0]])} />
    <polyline class="line dashed" points=${at(curves?.guf ?? [])} />
    <polyline class="line accent" points=${at(curves?.convolution ?? [])} />
    ${mcm.symmetric.map(
      (end) =>
        svg`<polyline class="line dotted" points=${at([
          [end, 0],
          [end, 2 * highest],
        ])} />`,
    )}`;
  return chart({ range: [low, high], title: titleOf(output) }, { range: [0, 1.05 * highest] }, 230, label, draw, [
    ["area", term("method", "mcm")],
    ["line dashed", t("guf")],
    ["line accent", term("method", "convolution")],
    ["line dotted", t("interval")],
  ]);
}
