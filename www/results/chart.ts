// A chart's frame: a pure function from axes and marks to SVG.
import { html, svg, type TemplateResult } from "lit";
import type { Point } from "../engine/plots";
import type { OutputResult } from "../engine/types";
import { atPlace, number } from "../format";
import { t } from "../messages";
import { saveChart } from "./save-chart";

const [RIGHT, TOP, BOTTOM, LINE, LETTER] = [18, 10, 42, 19, 6.7];

export interface Axis {
  range: Point;
  title: string;
  isLogarithmic?: boolean;
}

/** Turns points into an SVG list of coordinates. */
export type At = (points: Point[]) => string;

export interface Chart {
  x: Axis;
  y: Axis;
  size: [width: number, height: number];
  /** What it shows, in words. */
  caption: string;
  draw: (at: At) => unknown;
  legend: [style: string, words: string][];
}

export const overUnit = (label: string, unit: string): string =>
  unit ? `${label} / ${/[/·*\s]/.test(unit) ? `(${unit})` : unit}` : label;
export const titleOf = ({ name, unit }: OutputResult): string => overUnit(name, unit);
export const line = (style: string, points: string): TemplateResult =>
  svg`<polyline class="line ${style}" points=${points} />`;

/** From the least to the greatest, with a margin. */
export function extent(values: number[], margin = 0.08): Point {
  const [low, high] = [
    values.reduce((a, b) => Math.min(a, b), Infinity),
    values.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  const room = margin * (high - low) || margin * Math.abs(high) || 1;
  return [low - room, high + room];
}

/** At most so many round values along an axis, each with its label. */
function ticks({ range: [low, high], isLogarithmic }: Axis, most: number): [number, string][] {
  const decade = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = decade * ([1, 2, 5].find((size) => (high - low) / (size * decade) <= most) ?? 10);
  const values = Array.from({ length: most + 2 }, (_, index) =>
    isLogarithmic ? 10 ** (Math.ceil(Math.log10(low)) + index) : (Math.ceil(low / step) + index) * step,
  );
  return values
    .filter((value) => value <= high)
    .map((value) => [value, isLogarithmic ? number(value) : atPlace(value, Math.floor(Math.log10(step) + 1e-9))]);
}

/** t_X / °C with its subscript lowered. */
function subscripted(title: string): unknown {
  const [, base, index, rest] = /^([^\s_]+)_(\S+)(.*)$/.exec(title) ?? [];
  return base ? svg`${base}<tspan dy="3" font-size="10">${index}</tspan><tspan dy="-3">${rest}</tspan>` : title;
}

const longest = (all: [number, string][]): number => LETTER * Math.max(1, ...all.map(([, text]) => text.length));

export function chart({ x, y, size: [width, height], caption, draw, legend }: Chart): TemplateResult {
  const upward = ticks(y, 5);
  const left = Math.round(30 + longest(upward));
  const [across, tall, floor] = [width - left - RIGHT, height - TOP - BOTTOM, height - BOTTOM];
  const along = ticks(x, Math.min(8, Math.max(2, Math.floor(across / (longest(ticks(x, 8)) + 22)))));
  const part = (value: number, { range, isLogarithmic }: Axis): number => {
    const [own = 0, low = 0, high = 1] = [value, ...range].map((at) => (isLogarithmic ? Math.log(at) : at));
    return Math.min(Math.max((own - low) / (high - low) || 0, -9), 9);
  };
  const at: At = (points) =>
    points.map(([a, b]) => `${(across * part(a, x)).toFixed(1)},${(tall * (1 - part(b, y))).toFixed(1)}`).join(" ");
  // The legend is within the picture, so that it is saved with it.
  let [column, row] = [0, 0];
  const keys = legend.map(([style, words]) => {
    const length = 44 + LETTER * words.length;
    if (column > 0 && column + length > width) [column, row] = [0, row + 1];
    const place = `translate(${(column += length) - length},${height + LINE * row + 4})`;
    return svg`<g transform=${place}><path class=${style} d=${style.includes("line") ? "M0,6h22" : "M0,1h22v10H0z"} /><text x="28" y="10">${words}</text></g>`;
  });
  const whole = height + (legend.length > 0 ? LINE * (row + 1) + 2 : 0);
  const save = (format: "svg" | "png"): TemplateResult =>
    html`<button
      class="quiet"
      aria-label=${t("save_chart", { format: format.toUpperCase() })}
      @click=${(event: Event) => saveChart(event, y.title, format)}
    >
      ${format.toUpperCase()}
    </button>`;
  return html`<figure>
    <svg class="chart" viewBox="0 0 ${width} ${whole}" role="img" aria-label=${caption}>
      ${upward.map(([value, text]) => svg`<g transform="translate(${left},${floor - tall * part(value, y)})"><path class="grid" d="M0,0h${across}" /><text x="-6" y="4" text-anchor="end">${text}</text></g>`)}
      <svg x=${left} y=${TOP} width=${across} height=${tall}>${draw(at)}</svg>
      <path class="axis" d="M${left},${floor}h${across}" />
      ${along.map(([value, text]) => svg`<g transform="translate(${left + across * part(value, x)},${floor})"><path class="axis" d="M0,0v4" /><text y="18" text-anchor=${part(value, x) > 0.97 && text.length > 4 ? "end" : "middle"}>${text}</text></g>`)}
      <text x=${left + across / 2} y=${height - 6} text-anchor="middle">${subscripted(x.title)}</text>
      <text transform="translate(12,${TOP + tall / 2}) rotate(-90)" text-anchor="middle">${subscripted(y.title)}</text>
      ${keys}
    </svg>
    <figcaption><span>${caption}</span>${save("svg")}${save("png")}</figcaption>
  </figure>`;
}
