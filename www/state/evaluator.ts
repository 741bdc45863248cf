// Keeps a result up to date with a model: the GUF at once, then Monte Carlo. A newer model cancels the run.
import { faultsOf } from "../engine/error";
import type { Plots } from "../engine/plots";
import { run } from "../engine/run";
import type { Diagnostic, Evaluation, Progress } from "../engine/types";

export class Evaluator {
  result: Evaluation | undefined;
  /** The model that the result is of. */
  source = "";
  plots: Plots | undefined;
  /** Whether the result is of the model as it now stands. */
  isCurrent = false;
  faults: Diagnostic[] = [];
  progress: Progress | "cancelled" | undefined;
  /** The outputs to plot together. */
  pair: [string, string] | undefined;
  #running = new AbortController();

  readonly listeners = new Set<() => void>();

  constructor(readonly finished: (result: Evaluation) => void) {}

  #changed(): void {
    for (const listener of this.listeners) listener();
  }

  async evaluate(source: string, lang: string): Promise<void> {
    this.#running.abort();
    const { signal } = (this.#running = new AbortController());
    const show = (state: Partial<Evaluator>): void => {
      if (signal.aborted) return;
      Object.assign(this, state);
      this.#changed();
    };
    const current = { source, faults: [], isCurrent: true };
    show({ isCurrent: false, progress: undefined });
    try {
      let plots: Plots | undefined;
      const result = await run(source, {
        signal,
        lang,
        pair: this.pair,
        onGuf: async (first) => {
          show({ ...current, result: first, plots, progress: { done: 0, total: 1 } });
          // A large model's trials would take the processor from the next keystroke.
          if (first.inputs.length > 30) await new Promise((resolve) => setTimeout(resolve, 400));
        },
        onProgress: (progress) => show({ progress }),
        onPlots: (own) => (plots = own),
      });
      show({ ...current, result, plots, progress: undefined });
      if (!signal.aborted) this.finished(result);
    } catch (cause) {
      if (!signal.aborted) this.fail(faultsOf(cause));
    }
  }

  fail(faults: Diagnostic[]): void {
    this.#running.abort();
    [this.faults, this.isCurrent, this.progress] = [faults, false, undefined];
    this.#changed();
  }

  cancel = (): void => {
    this.#running.abort();
    if (this.progress || !this.isCurrent) this.progress = "cancelled";
    this.#changed();
  };
}
