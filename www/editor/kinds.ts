// "What I know": the kinds of input that the form asks for, and their keys in the model file.

export type Table = Record<string, unknown>;

export const KINDS = {
  constant: [],
  readings: ["readings"],
  certificate: ["expanded", "k"],
  limits: ["half_width"],
  resolution: ["resolution"],
  analog_meter: ["class", "range"],
  digital_meter: ["percent_of_reading", "counts", "resolution"],
  standard: ["u", "dof"],
} as const;

export type Kind = keyof typeof KINDS;
export const SHAPES = ["rectangular", "triangular", "arcsine"];
const COMMON = ["value", "unit", "description"];

/** The kind whose fields hold all of an input's keys; none where only the source can show it. */
export function kindOf(input: Table): Kind | undefined {
  const isShape = (key: string): boolean => key === "distribution" && SHAPES.includes(input[key] as string);
  const keys = Object.keys(input).filter((key) => !COMMON.includes(key));
  const fits = (kind: Kind): boolean =>
    keys.every((key) => (KINDS[kind] as readonly string[]).includes(key) || (kind === "limits" && isShape(key)));
  return (Object.keys(KINDS) as Kind[]).find(fits);
}

/** The input as another kind. Its fields come from `earlier` values, or are empty, which the core asks to have filled. */
export function asKind(input: Table, kind: Kind, earlier: Table): Table {
  const common = COMMON.filter((key) => key !== "value" || kind !== "readings");
  const known: Table = { ...earlier, ...input };
  const own = KINDS[kind].map((key): [string, unknown] => [key, known[key] ?? (key === "dof" ? undefined : "")]);
  const shape =
    kind === "limits" ? { distribution: SHAPES.find((name) => name === known.distribution) ?? SHAPES[0] } : {};
  return { ...Object.fromEntries(common.map((key) => [key, known[key]])), ...shape, ...Object.fromEntries(own) };
}

export function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
