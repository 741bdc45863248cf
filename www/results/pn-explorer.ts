// The PN distribution, a rectangle convolved with a normal one, at any ratio of their standard deviations.
import { html, nothing, svg, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { type Part, typed } from "../controls";
import { pnTable } from "../engine";
import type { Point } from "../engine/plots";
import { ask } from "../engine/pool";
import type { CoverageMethod, OutputResult, PnRow } from "../engine/types";
import { fixed, number } from "../format";
import { t, term } from "../messages";
import { type At, type Axis, chart, extent, line } from "./chart";
import type { Shown } from "./shown";

type Sweep = [ratio: number, coverage: OutputResult["coverage"]][];

const [LEAST, MOST] = [0.1, 100];
const SHORTCUTS: [CoverageMethod, style: string][] = [
  ["normal", "dashed"],
  ["dominant_rectangular", "dotted"],
  ["three_distributions", "second"],
  ["analytic", "third"],
  ["pn_table", "accent"],
];

const within = (ratio: number | null): number => Math.min(Math.max(ratio ?? MOST, LEAST), MOST);

function density({ k, density: curve }: { k: number; density: Point[] }, r: number, width: number): TemplateResult {
  const inside = curve.filter(([x]) => Math.abs(x) <= k);
  const draw = (at: At): unknown => [
    svg`<polygon class="area" points=${at([[inside[0]?.[0] ?? 0, 0], ...inside, [inside.at(-1)?.[0] ?? 0, 0]])} />`,
    line("accent", at(curve)),
  ];
  const [x, y]: [Axis, Axis] = [
    { range: [-3.5, 3.5], title: t("pn_deviation") },
    { range: [0, 0.42], title: t("density") },
  ];
  return chart({
    x,
    y,
    size: [width, 180],
    caption: t("pn_density", { r: number(r), k: fixed(k, 3) }),
    draw,
    legend: [],
  });
}

function curves(sweep: Sweep, r: number, { own, width }: Shown): Part {
  const x: Axis = { range: [LEAST, MOST], title: t("pn_ratio"), isLogarithmic: true };
  const of = (method: CoverageMethod, value: (own: { k: number; error?: number }) => number): Point[] =>
    sweep.flatMap(([ratio, all]): Point[] => (all[method] ? [[ratio, value(all[method])]] : []));
  const exact = of("pn", ({ k }) => k);
  const range = extent(exact.map(([, k]) => k));
  const budget = own.coverage.pn && own.r_u !== undefined ? ([within(own.r_u), own.coverage.pn.k] as Point) : undefined;
  const cursor = (at: At, [low, high]: Point): unknown =>
    line(
      "faint",
      at([
        [r, low],
        [r, high],
      ]),
    );
  const drawFactor = (at: At): unknown => [
    cursor(at, range),
    line("accent", at(exact)),
    budget ? svg`<path class="spot" d="M${at([budget])}h0" />` : nothing,
  ];
  const errors = SHORTCUTS.map(([method]) => of(method, ({ error = 0 }) => 100 * error));
  const drawErrors = (at: At): unknown => [
    cursor(at, [-6, 6]),
    SHORTCUTS.map(([, style], index) => line(style, at(errors[index] ?? []))),
  ];
  const worst = SHORTCUTS.map(
    ([method], index) =>
      `${term("method", method)} ${fixed(Math.max(...(errors[index] ?? []).map(([, error]) => Math.abs(error))), 2)} %`,
  );
  const caption = t("pn_curve", { first: fixed(exact[0]?.[1] ?? 0, 2), last: fixed(exact.at(-1)?.[1] ?? 0, 2) });
  return [
    chart({
      x,
      y: { range, title: "k" },
      size: [width, 200],
      caption: budget ? `${caption} ${t("pn_spot")}` : caption,
      draw: drawFactor,
      legend: [],
    }),
    chart({
      x,
      y: { range: [-6, 6], title: `${t("error")} / %` },
      size: [width, 250],
      caption: t("pn_errors", { worst: worst.join("; ") }),
      draw: drawErrors,
      legend: SHORTCUTS.map(([method, style]) => [`line ${style}`, term("method", method)]),
    }),
  ];
}

export function pnExplorer(shown: Shown): TemplateResult {
  const {
    own: { r_u },
    result: { p },
    ratio,
    width,
    later,
    choose,
  } = shown;
  const r = ratio ?? within(r_u === undefined ? 1 : r_u);
  const shape = later("pn shape", `${r} ${p}`, async () => ({
    r,
    ...(JSON.parse(await ask("pnShape", r, p)) as Parameters<typeof density>[0]),
  }));
  const ofP = later("pn table", String(p), async () => ({
    p,
    rows: await pnTable(p),
    sweep: JSON.parse(await ask("pnSweep", p)) as Sweep,
  }));
  const own = r_u === undefined ? -1 : ofP?.rows.findIndex(({ r_max }) => (r_u ?? Infinity) <= (r_max ?? Infinity));
  const item = ({ k, r_max }: PnRow, index: number): TemplateResult =>
    html`<li aria-current=${index === own}><b>${fixed(k, 2)}</b> ${r_max === null ? "∞" : fixed(r_max, 3)}</li>`;
  return html`<h3>${t("pn_explorer")}</h3>
    <p class="muted">
      ${t("pn_about")} ${r_u === undefined ? nothing : t("pn_own", { r: r_u === null ? "∞" : number(r_u, 4) })}
    </p>
    <label class="slider"
      ><span><var>r</var> = ${number(r)}</span>
      <input
        type="range"
        min="-1"
        max="2"
        step="0.02"
        aria-label=${t("pn_ratio")}
        aria-valuetext=${number(r)}
        .value=${live(String(Math.log10(r)))}
        @input=${(event: Event) => choose({ ratio: 10 ** Number(typed(event)) })}
    /></label>
    ${shape ? density(shape, shape.r, width) : nothing}
    ${
      ofP?.p === p
        ? html`${curves(ofP.sweep, r, shown)}
            <h3>${t("pn_table")}</h3>
            <p class="muted">${t("pn_caption", { p: number(100 * p, 12) })}</p>
            <ol class="pn" aria-label=${t("pn_table")}>
              ${ofP.rows.map(item)}
            </ol>`
        : nothing
    }`;
}
