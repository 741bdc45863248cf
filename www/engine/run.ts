// One evaluation, across the workers.
import type { Choices } from "./calls";
import { type EngineHand, withWorkers } from "./pool";
import type { Plots } from "./plots";
import { cores } from "./spawn";
import type { EvaluateOptions, Evaluation } from "./types";

interface RunOptions extends EvaluateOptions {
  /** Hears the result without Monte Carlo first; the trials wait for it. */
  onGuf?: ((result: Evaluation) => Promise<void>) | undefined;
  /** Hears what only charts need, just before the result. */
  onPlots?: ((plots: Plots) => void) | undefined;
  pair?: [string, string] | undefined;
}

let lastNumber = 0;

/** Runs one job, ends it the moment that it is aborted, and frees its state either way. */
export function runJob(
  count: number,
  signal: AbortSignal | undefined,
  work: (job: number, leader: EngineHand, all: EngineHand[]) => Promise<string>,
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
      for (const hand of all) hand.call("drop", [job]).catch(() => undefined);
    }
  });
}

/** `evaluate`, with what the calculator needs beside the result. */
export function run(source: string, options: RunOptions): Promise<Evaluation> {
  const { signal, onProgress, onGuf, onPlots, lang, seed, pair } = options;
  const choices: Choices = { lang, seed, pair };
  const count = Math.min(Math.max(Math.floor(options.workers ?? Math.min(cores(), 8)) || 1, 1), 64);
  return runJob(count, signal, async (job, leader, all) => {
    if (onGuf) {
      const first = await leader.call("guf", [job, source, choices]);
      signal?.throwIfAborted();
      await onGuf(JSON.parse(first) as Evaluation);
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
      const answer = (hand: EngineHand, index: number): Promise<Uint8Array> =>
        hand.call("answer", [job, request], (own) => {
          made[index] = own;
          tell(made.reduce((sum, part) => sum + part));
        });
      const replies = await Promise.all(all.map(answer));
      tell(total);
      signal?.throwIfAborted();
      next = await leader.call("step", [job, replies, onPlots !== undefined]);
    }
    if (next.plots) onPlots?.(JSON.parse(next.plots) as Plots);
    return next.result;
  });
}
