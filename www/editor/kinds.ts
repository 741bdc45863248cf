// "What I know": the kinds of input that the form asks for, and their keys in the model file.
import { type Table, textOf } from "./tables";

/** Each kind's usual keys, and those that are shown on request. */
const KINDS = {
  readings: [["readings"], ["sigma", "dof"]],
  certificate: [
    ["expanded", "k"],
    ["p", "dof", "reliability"],
  ],
  limits: [["half_width"], ["lower", "upper", "u", "dof", "reliability"]],
  resolution: [["resolution"], ["dof"]],
  analog_meter: [["class", "range"], ["dof"]],
  digital_meter: [["percent_of_reading", "percent_of_range", "range", "counts", "resolution"], ["dof"]],
  standard: [["u"], ["dof", "reliability"]],
  constant: [[], []],
  distribution: [[], ["dof"]],
} satisfies Record<string, [string[], string[]]>;

export type Kind = keyof typeof KINDS;
export const KIND_NAMES = Object.keys(KINDS) as Kind[];

/** The shapes of two kinds, with the keys that each adds. */
const SHAPES: Partial<Record<Kind, Record<string, string[]>>> = {
  limits: { rectangular: [], triangular: [], arcsine: [], trapezoidal: ["beta"], curvilinear_trapezoid: ["d"] },
  distribution: {
    t: ["sd", "nu"],
    exponential: [],
    gamma: ["u"],
    lognormal: ["u"],
    weibull: ["u"],
    poisson: [],
    beta: ["a", "b", "lower", "upper"],
    truncated_normal: ["mode", "sigma", "lower", "upper"],
    asymmetric_triangle: ["lower", "mode", "upper"],
    binomial: ["n", "probability"],
    sample: ["sample"],
  },
};
/** Their parameters give the estimate too. */
const SELF_CENTRED = ["beta", "truncated_normal", "asymmetric_triangle", "binomial", "sample"];
const BY_MEAN = ["exponential", "gamma", "lognormal", "weibull", "poisson"];
const SYNONYMS: Record<string, string> = { uniform: "rectangular", u_shaped: "arcsine", student: "t" };
/** Keys that every kind may have. */
const COMMON = ["name", "description", "value", "unit", "components"];

export const shapesOf = (kind: Kind): string[] => Object.keys(SHAPES[kind] ?? {});

export function shapeOf(part: Table): string {
  const shape = textOf(part.distribution).trim().toLowerCase().replace(/[ -]/g, "_");
  return Object.hasOwn(SYNONYMS, shape) ? (SYNONYMS[shape] ?? "") : shape || ("sample" in part ? "sample" : "");
}

/** The kind of an input's own keys, or of one of its components. */
export function kindOf(part: Table): Kind {
  const has = (...keys: string[]): boolean => keys.some((key) => key in part);
  const shape = shapeOf(part);
  if (has("readings")) return "readings";
  if (shapesOf("distribution").includes(shape) && (shape !== "t" || !has("u", "expanded"))) return "distribution";
  if (has("expanded")) return "certificate";
  if (has("class")) return "analog_meter";
  if (has("percent_of_reading", "percent_of_range", "counts")) return "digital_meter";
  if (has("resolution")) return "resolution";
  if (has("half_width", "lower", "upper") || shapesOf("limits").includes(shape)) return "limits";
  return has("u") ? "standard" : "constant";
}

function ownKeys(kind: Kind, shape: string): string[] {
  return [...KINDS[kind][0], ...(shapesOf(kind).includes(shape) ? (SHAPES[kind]?.[shape] ?? []) : [])];
}

const needsValue = (kind: Kind, shape: string, isComponent: boolean): boolean =>
  isComponent ? BY_MEAN.includes(shape) : kind !== "readings" && !SELF_CENTRED.includes(shape);

/** Whether there is a field for the value. A key that the file has is always shown, so that none acts unseen. */
export const showsValue = (part: Table, isComponent: boolean): boolean =>
  "value" in part || needsValue(kindOf(part), shapeOf(part), isComponent);

export function keysShown(part: Table, showsAll: boolean): string[] {
  const kind = kindOf(part);
  const given = Object.keys(part).filter((key) => !COMMON.includes(key) && (key !== "distribution" || !SHAPES[kind]));
  const isGivenOtherwise = (key: string): boolean =>
    (key === "half_width" && ("u" in part || "lower" in part)) || (key === "k" && "p" in part);
  const own = ownKeys(kind, shapeOf(part)).filter((key) => showsAll || !isGivenOtherwise(key));
  return [...new Set([...own, ...(showsAll ? KINDS[kind][1] : []), ...given])];
}

/** Drops empty keys, but for one that keeps the kind: the core then asks for it, where it would take a constant. */
export function tidied(part: Table, kind: Kind): Table {
  const kept = Object.fromEntries(Object.entries(part).filter(([, value]) => value !== "" && value !== undefined));
  const [mark] = KINDS[kind][0];
  return mark && kindOf(kept) !== kind ? { ...kept, [mark]: "" } : kept;
}

/** What a part has held: each key's latest value, and its keys when it was last of the wanted kind. */
export interface Earlier {
  latest: Table;
  ofKind: Table | undefined;
}

/** A part as another kind or shape, with what it held before. */
export function asKind(
  part: Table,
  kind: Kind,
  wish: string,
  { latest, ofKind = {} }: Earlier,
  isComponent: boolean,
): Table {
  const shape = [wish, shapeOf(ofKind), ...shapesOf(kind)].find((own) => shapesOf(kind).includes(own)) ?? "";
  const keys = [
    ...COMMON.filter((key) => key !== "value" || needsValue(kind, shape, isComponent)),
    ...ownKeys(kind, shape),
  ];
  // A key can mean another thing in another kind or shape, so only those that it had as this kind come back.
  const own = shape === shapeOf(ofKind) || kind !== "distribution" ? ofKind : { ...latest, ...ofKind };
  const known = (key: string): unknown =>
    ["value", "beta", "d"].includes(key) ? latest[key] : COMMON.includes(key) ? part[key] : own[key];
  const usual = Object.fromEntries([...keys, ...KINDS[kind][1]].map((key) => [key, known(key)]));
  return tidied({ ...usual, distribution: shape }, kind);
}
