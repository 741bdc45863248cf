// The result document, as schemas/result.schema.json describes it. An infinite number is null.

export type CoverageMethod =
  | "normal"
  | "student"
  | "dominant_rectangular"
  | "dominant_trapezoid"
  | "three_distributions"
  | "pn_table"
  | "pn"
  | "analytic"
  | "convolution";
export type Method = CoverageMethod | "mcm" | "fixed";

/** A stretch of one line of the equations, in characters counted from 1. */
export interface Span {
  line: number;
  column: number;
  length: number;
}

export interface Diagnostic {
  severity: "error" | "warning" | "note";
  code: string;
  message: string;
  help?: string;
  input?: string;
  line?: number;
  column?: number;
  /** The path of the model's key that it concerns. */
  key?: string[];
  span?: Span;
  suggestion?: string;
}

export interface Readings {
  n: number;
  mean: number;
  s: number;
  relative_u_of_u: number;
}
export interface InputResult {
  name: string;
  unit: string;
  value: number;
  u: number;
  dof: number | null;
  /** Its name in model files; `constant`, or `combined` for several components. */
  distribution: string;
  readings?: Readings;
}
export interface BudgetRow {
  name: string;
  sensitivity: number | null;
  contribution: number;
  share: number;
}

export interface Guf {
  value: number;
  u: number;
  dof: number | null;
  k: number;
  U: number;
  u_second_order: number | null;
  budget: BudgetRow[];
  correlation_share: number;
}

export interface Coverage {
  k: number;
  U: number;
  low: number;
  high: number;
  holds: boolean;
  error?: number;
  probability: number;
}
export interface Histogram {
  low: number;
  high: number;
  counts: number[];
  below: number;
  above: number;
}
export interface Mcm {
  value: number | null;
  u: number | null;
  symmetric: [number, number];
  shortest: [number, number];
  histogram: Histogram;
}
export interface Validation {
  delta: number;
  d_low: number;
  d_high: number;
  passed: boolean;
  conclusive: boolean;
}

export interface Statement {
  method: Method;
  value: string;
  U: string;
  interval?: [string, string];
  k: number | null;
  probability: number;
  text: string;
  result: string;
  conditions: string;
  concise: string;
  relative_u?: number;
  relative_U?: number;
}

export interface OutputResult {
  name: string;
  unit: string;
  guf: Guf;
  r_u?: number | null;
  coverage: Partial<Record<CoverageMethod, Coverage>>;
  mcm?: Mcm;
  validation?: Validation;
  recommended?: { method: Method; reason: string };
  statement: Statement;
}

interface Regions {
  covariance: number[][];
  correlation: number[][];
  k_ellipsoid: number;
  k_rectangle: number;
  volume_ellipsoid: number;
  volume_rectangle: number;
}
export interface SmallestRegion {
  outputs: string[];
  volume: number;
  probability: number;
  cells: number;
}
export interface Comparison {
  guf: number;
  mcm: number;
  delta: number;
  passed: boolean;
}

export interface Joint {
  guf: Regions & { rank: number };
  mcm?: { [Key in keyof Regions]: Regions[Key] | null } & { smallest_region: SmallestRegion };
  validation: {
    passed: boolean;
    value: Comparison[];
    u: Comparison[];
    largest_eigenvalue: Comparison;
    k_ellipsoid: Comparison;
  } | null;
}

export interface Evaluation {
  format: number;
  version: string;
  p: number;
  inputs: InputResult[];
  outputs: OutputResult[];
  joint?: Joint;
  run: { trials: number; seed: number | null; invalid_trials: number; stabilised?: boolean };
  diagnostics: Diagnostic[];
}

export interface PnRow {
  k: number;
  r_max: number | null;
}

/** Trials done, and trials planned so far. */
export interface Progress {
  done: number;
  total: number;
}

/** A model file's text, or the same structure as an object. */
export type Model = string | object;

export interface EvaluateOptions {
  signal?: AbortSignal | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
  /** By default, one a core. The result does not depend on it. */
  workers?: number | undefined;
  /** The language of messages and statements. */
  lang?: string | undefined;
  /** In place of the model's own. */
  seed?: number | undefined;
}
