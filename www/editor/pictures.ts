// Small pictures beside an input. What they show is also said in words next to them.
import { html, nothing, svg } from "lit";
import type { Part } from "../controls";

export function shapePicture(heights: number[]): Part {
  const top = Math.max(...heights);
  if (!(top > 0)) return nothing;
  const points = heights.map((height, index) => `${index + 1},${(15 - (13 * height) / top).toFixed(1)}`);
  return html`<svg class="shape" viewBox="0 0 40 16" aria-hidden="true">
    <polygon points="1,15 ${points.join(" ")} 39,15" />
  </svg>`;
}

/** Each reading is a dot, stacked where they meet; the line is their mean. */
export function dotPlot(readings: unknown[], mean: number): Part {
  const values = readings.filter((own) => typeof own === "number");
  const [low, high] = [values.reduce((a, b) => Math.min(a, b), mean), values.reduce((a, b) => Math.max(a, b), mean)];
  const bin = (value: number): number => Math.round(high > low ? (60 * (value - low)) / (high - low) : 30);
  const counts = new Array<number>(61).fill(0);
  for (const value of values) counts[bin(value)] = (counts[bin(value)] ?? 0) + 1;
  const each = Math.ceil(Math.max(...counts) / 5);
  const dots = counts.flatMap((count, at) =>
    Array.from(
      { length: Math.ceil(count / each) },
      (_, level) => svg`<circle cx=${4 + 3 * at} cy=${24 - 5 * level} r="2.2" />`,
    ),
  );
  return html`<svg class="dotplot" viewBox="0 0 188 29" aria-hidden="true">
    <path d="M0,28H188M${4 + 3 * bin(mean)},6V28" />
    ${dots}
  </svg>`;
}
