// Evaluations, as promises. The calling thread only passes messages between workers.
import { EvaluationError } from "./error";
import { type Hand, withWorkers } from "./pool";
import type { Choices } from "./serve";
import type { Evaluation, Plots, PnRow, Progress } from "./types";

export { EvaluationError };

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

interface RunOptions extends EvaluateOptions {
  /** Hears the result without Monte Carlo first. */
  onGuf?: ((result: Evaluation) => void) | undefined;
  /** Hears what only charts need, just before the result. */
  onPlots?: ((plots: Plots) => void) | undefined;
  pair?: [string, string] | undefined;
}

/** JSON would turn a number that is not finite into null, which means absent. */
export function sourceOf(model: Model): string {
  if (typeof model === "string") return model;
  return JSON.stringify(Object(model), (_, value: unknown) => {
    if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
    return typeof value === "number" && !Number.isFinite(value) ? String(value).replace("Infinity", "inf") : value;
  });
}

let lastNumber = 0;

/** Runs one job, ends it the moment that it is aborted, and frees its state either way. */
function runJob(
  count: number,
  signal: AbortSignal | undefined,
  work: (job: number, leader: Hand, all: Hand[]) => Promise<string>,
): Promise<Evaluation> {
  return withWorkers(count, async (leader, all) => {
    signal?.throwIfAborted();
    const job = ++lastNumber;
    const ended = new AbortController();
    const aborted = new Promise<never>((_, reject) => {
      const abort = (): void => {
        reject(signal?.reason as Error);
      };
      signal?.addEventListener("abort", abort, { signal: ended.signal });
    });
    try {
      return JSON.parse(await Promise.race([work(job, leader, all), aborted])) as Evaluation;
    } finally {
      ended.abort();
      for (const hand of all) hand.drop(job);
    }
  });
}

/** `evaluate`, with what the calculator needs beside the result. */
export function run(source: string, options: RunOptions): Promise<Evaluation> {
  const { signal, onProgress, onGuf, onPlots, lang, seed, pair } = options;
  const choices: Choices = { lang, seed, pair };
  const count = Math.min(
    Math.max(Math.floor(options.workers ?? Math.min(navigator.hardwareConcurrency, 8)) || 1, 1),
    64,
  );
  return runJob(count, signal, async (job, leader, all) => {
    if (onGuf) {
      const first = await leader.call("guf", [job, source, choices]);
      signal?.throwIfAborted();
      onGuf(JSON.parse(first) as Evaluation);
      signal?.throwIfAborted();
    }
    // The others read the model while the leader does. A fault is the leader's to report.
    const starting = leader.call("start", [job, source, choices, onPlots !== undefined]);
    for (const [index, hand] of all.entries()) hand.call("join", [job, source, index, count]).catch(() => undefined);
    const made = all.map(() => 0);
    let done = 0;
    let next = await starting;
    while ("request" in next) {
      signal?.throwIfAborted();
      const { request, total } = next;
      const tell = (now: number): void => {
        if (now > done && !signal?.aborted) onProgress?.({ done: (done = now), total });
      };
      const answer = (hand: Hand, index: number): Promise<Uint8Array> =>
        hand.call("answer", [job, request], (own) => {
          made[index] = own;
          tell(made.reduce((sum, part) => sum + part));
        });
      const replies = await Promise.all(all.map(answer));
      tell(total);
      signal?.throwIfAborted();
      next = await leader.call("step", [job, replies]);
    }
    if (onPlots) onPlots(JSON.parse(await leader.call("plots", [job])) as Plots);
    return next.result;
  });
}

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
  return withWorkers(1, (leader) => leader.call("pnFactor", [r, p]));
}

/** `pnFactor` to two decimals, with the ratio up to which each value holds. */
export async function pnTable(p = 0.95): Promise<PnRow[]> {
  return JSON.parse(await withWorkers(1, (leader) => leader.call("pnTable", [p]))) as PnRow[];
}
