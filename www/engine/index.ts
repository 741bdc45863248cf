// The public functions. The calling thread only passes messages between workers.
import { ask } from "./pool";
import { run, runJob } from "./run";
import { sourceOf } from "./source";
import type { EvaluateOptions, Evaluation, Model, PnRow } from "./types";

export type { Diagnostic, EvaluateOptions, Evaluation, Model, OutputResult, PnRow, Progress } from "./types";

/** Evaluates a model by every method. Rejects with an Error that has `diagnostics`. */
export async function evaluate(model: Model, options: EvaluateOptions = {}): Promise<Evaluation> {
  const { signal, onProgress, workers, lang, seed } = options;
  return run(sourceOf(model), { signal, onProgress, workers, lang, seed });
}

/** The same document as `evaluate` gives, without Monte Carlo. */
export async function guf(model: Model, options: Pick<EvaluateOptions, "signal" | "lang"> = {}): Promise<Evaluation> {
  const source = sourceOf(model);
  return runJob(1, options.signal, (job, leader) => leader.call("guf", [job, source, { lang: options.lang }]));
}

/** The exact coverage factor of a rectangle convolved with a normal distribution; r is the ratio of their standard deviations. */
export function pnFactor(r: number, p = 0.95): Promise<number> {
  return ask("pnFactor", r, p);
}

/** `pnFactor` to two decimals, with the ratio up to which each value holds. */
export async function pnTable(p = 0.95): Promise<PnRow[]> {
  return JSON.parse(await ask("pnTable", p)) as PnRow[];
}
