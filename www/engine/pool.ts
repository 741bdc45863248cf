// Warm workers, shared by everything on the page. One that dies is replaced when it is next needed.
import { t } from "../messages";
import { engineModule } from "./assets";
import { EvaluationError } from "./error";
import type { Calls, Outgoing } from "./serve";
import EngineWorker from "./worker?worker&inline";

/** A worker died with a call in hand; the call can be made again. */
export class WorkerDied extends EvaluationError {
  constructor(cause: string) {
    super([{ severity: "error", code: "engine", message: t("worker_died", { cause }) }]);
  }
}

interface Pending {
  resolve(value: unknown): void;
  reject(error: Error): void;
  onMade: ((made: number) => void) | undefined;
}

export class Hand {
  alive = true;
  readonly #pending = new Map<number, Pending>();
  #calls = 0;
  // Made from a blob, so that it also serves a page on another origin.
  readonly #worker = new EngineWorker();

  constructor(module: WebAssembly.Module) {
    this.#worker.onmessage = (event: MessageEvent<Outgoing>): void => {
      this.#hear(event.data);
    };
    this.#worker.onerror = (event): void => {
      this.#die(event.message);
    };
    this.#worker.postMessage({ module });
  }

  call<Name extends keyof Calls>(
    name: Name,
    args: Parameters<Calls[Name]>,
    onMade?: (made: number) => void,
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    if (!this.alive) return Promise.reject(new WorkerDied(name));
    return new Promise((resolve, reject) => {
      const call = ++this.#calls;
      this.#worker.postMessage({ call, name, args });
      this.#pending.set(call, { resolve, reject, onMade });
    });
  }

  /** Frees a job's state, which also stops its trials. */
  drop(job: number): void {
    if (this.alive) this.#worker.postMessage({ drop: job });
  }

  #hear(message: Outgoing): void {
    const pending = this.#pending.get(message.call);
    if ("crash" in message) {
      // After a trap the instance's memory cannot be trusted.
      this.#die(message.crash);
    } else if ("made" in message) {
      pending?.onMade?.(message.made);
    } else {
      this.#pending.delete(message.call);
      if ("value" in message) pending?.resolve(message.value);
      else pending?.reject(new EvaluationError(message.diagnostics));
    }
  }

  #die(cause: string): void {
    if (!this.alive) return;
    this.alive = false;
    this.#worker.terminate();
    for (const pending of this.#pending.values()) pending.reject(new WorkerDied(cause));
    this.#pending.clear();
  }
}

const pool: (Hand | undefined)[] = [];

/** Runs `work` on so many workers; and once more, on fresh ones, if one of them dies. */
export async function withWorkers<T>(count: number, work: (leader: Hand, all: Hand[]) => Promise<T>): Promise<T> {
  const module = await engineModule();
  const hand = (index: number): Hand => (pool[index]?.alive ? pool[index] : (pool[index] = new Hand(module)));
  const attempt = (): Promise<T> =>
    work(
      hand(0),
      Array.from({ length: count }, (_, index) => hand(index)),
    );
  return attempt().catch((error: unknown) => {
    if (error instanceof WorkerDied) return attempt();
    throw error;
  });
}
