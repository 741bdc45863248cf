// Evaluations, as promises. The calling thread only passes messages between workers.
import { EvaluationError } from "./error";
import { type Hand, withWorkers } from "./pool";
import type { Choices } from "./serve";
import { defaultWorkers } from "./spawn";
import type { Evaluation, PnRow, Progress } from "./types";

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
function runJob(count: number, signal: AbortSignal | undefined, work: (job: number, leader: Hand, all: Hand[]) => Promise<string>): Promise<Evaluation> {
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

function run(source: string, options: RunOptions, session?: { number: number; leader?: Hand }): Promise<Evaluation> {
  const { signal, onProgress, onGuf, lang, seed, pair } = options;
  const choices: Choices = { lang, seed, pair };
  const count = Math.min(Math.max(Math.floor(options.workers ?? defaultWorkers()) || 1, 1), 64);
  return runJob(count, signal, async (job, leader, all) => {
    if (session) session.leader = leader;
    if (onGuf) {
      const first = await leader.call("guf", [job, source, choices, session?.number]);
      signal?.throwIfAborted();
      onGuf(JSON.parse(first) as Evaluation);
      signal?.throwIfAborted();
    }
    // The others read the model while the leader does. A fault is the leader's to report.
    const starting = leader.call("start", [job, source, choices, session?.number]);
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
      next = await leader.call("step", [job, replies, session?.number]);
    }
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
  return runJob(1, options.signal, (job, leader) => leader.call("guf", [job, source, { lang: options.lang }, undefined]));
}

/** The exact coverage factor of a rectangle convolved with a normal distribution; r is the ratio of their standard deviations. */
export function pnFactor(r: number, p = 0.95): Promise<number> {
  return withWorkers(1, (leader) => leader.call("pnFactor", [r, p]));
}

/** `pnFactor` to two decimals, with the ratio up to which each value holds. */
export async function pnTable(p = 0.95): Promise<PnRow[]> {
  return JSON.parse(await withWorkers(1, (leader) => leader.call("pnTable", [p]))) as PnRow[];
}

/** One calculator's line to the engine: its latest result stays in a worker, for its views. */
export class Session {
  readonly #state: { number: number; leader?: Hand } = { number: ++lastNumber };
  #running: AbortController | undefined;
  #last: { source: string; options: RunOptions } | undefined;

  /** Aborts the run before. */
  async run(source: string, options: RunOptions = {}): Promise<Evaluation> {
    this.#running?.abort();
    this.#running = new AbortController();
    const signal = AbortSignal.any([this.#running.signal, ...(options.signal ? [options.signal] : [])]);
    const result = await run(source, { ...options, signal }, this.#state);
    this.#last = { source, options: { lang: options.lang, pair: options.pair, seed: result.run.seed ?? undefined } };
    return result;
  }

  /** A view of the latest result. If its worker has died, the seed brings the same result back. */
  async view<View>(request: object): Promise<View> {
    if (this.#last && !this.#state.leader?.alive) await run(this.#last.source, this.#last.options, this.#state);
    return JSON.parse(await withWorkers(1, (leader) => leader.call("view", [this.#state.number, request]))) as View;
  }

  close(): void {
    this.#running?.abort();
    this.#state.leader?.drop(this.#state.number);
  }
}
