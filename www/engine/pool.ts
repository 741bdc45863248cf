// Warm workers, shared by everything on the page. One that dies is replaced when it is next needed.
import { engineModule } from "./assets";
import { EvaluationError } from "./error";
import type { Calls, Outgoing } from "./serve";
import { spawnWorker } from "./spawn";

/** A worker died with a call in hand; the call can be made again. */
export class WorkerDied extends EvaluationError {
  constructor(cause: string) {
    super([{ severity: "error", code: "engine", message: `The calculation stopped: ${cause}` }]);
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
  readonly #worker = spawnWorker(
    (message: unknown) => {
      this.#hear(message as Outgoing);
    },
    () => {
      this.#die("its worker ended");
    },
  );

  constructor(module: WebAssembly.Module) {
    this.#worker.post({ module });
    this.#worker.busy(false);
  }

  call<Name extends keyof Calls>(name: Name, args: Parameters<Calls[Name]>, onMade?: (made: number) => void): Promise<Awaited<ReturnType<Calls[Name]>>> {
    if (!this.alive) return Promise.reject(new WorkerDied("its worker ended"));
    return new Promise((resolve, reject) => {
      const call = ++this.#calls;
      this.#worker.post({ call, name, args });
      this.#pending.set(call, { resolve, reject, onMade });
      this.#worker.busy(true);
    });
  }

  /** Frees a job's or a session's state, which also stops its trials. */
  drop(job: number): void {
    if (this.alive) this.#worker.post({ drop: job });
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
      this.#worker.busy(this.#pending.size > 0);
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
  const attempt = (): Promise<T> => work(hand(0), Array.from({ length: count }, (_, index) => hand(index)));
  return attempt().catch((error: unknown) => {
    if (error instanceof WorkerDied) return attempt();
    throw error;
  });
}
