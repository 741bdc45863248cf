// One worker, whose functions are called as promises.
import { t } from "../messages";
import { EvaluationError } from "./error";
import type { Functions, Incoming, Outgoing } from "./serve";

interface Thread {
  post(message: Incoming): void;
  end(): void;
  /** An idle worker must not keep Node running. */
  setBusy?(isBusy: boolean): void;
}

export type Spawn = (hear: (message: Outgoing) => void, die: (cause: string) => void) => Thread;

export function webThread(worker: Worker, ...[hear, die]: Parameters<Spawn>): Thread {
  worker.onmessage = ({ data }: MessageEvent<Outgoing>): void => hear(data);
  worker.onerror = (event): void => {
    event.preventDefault();
    die(event.message || t("no_worker"));
  };
  return { post: (message) => worker.postMessage(message), end: () => worker.terminate() };
}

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

export class Hand<Calls extends Functions> {
  alive = true;
  readonly #pending = new Map<number, Pending>();
  readonly #thread: Thread;
  #calls = 0;

  constructor(spawn: Spawn, module: WebAssembly.Module) {
    this.#thread = spawn(
      (message) => this.#hear(message),
      (cause) => this.end(cause),
    );
    this.#thread.post({ module });
  }

  call<Name extends keyof Calls & string>(
    name: Name,
    args: Parameters<Calls[Name]>,
    onMade?: (made: number) => void,
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    if (!this.alive) return Promise.reject(new WorkerDied(name));
    return new Promise((resolve, reject) => {
      const call = ++this.#calls;
      this.#thread.post({ call, name, args });
      this.#thread.setBusy?.(true);
      this.#pending.set(call, { resolve, reject, onMade });
    });
  }

  end(cause: string): void {
    if (!this.alive) return;
    this.alive = false;
    this.#thread.end();
    for (const pending of this.#pending.values()) pending.reject(new WorkerDied(cause));
    this.#pending.clear();
  }

  #hear(message: Outgoing): void {
    const pending = this.#pending.get(message.call);
    if ("crash" in message) {
      // After a trap the instance's memory cannot be trusted.
      this.end(message.crash);
    } else if ("made" in message) {
      pending?.onMade?.(message.made);
    } else {
      this.#pending.delete(message.call);
      this.#thread.setBusy?.(this.#pending.size > 0);
      if ("value" in message) pending?.resolve(message.value);
      else pending?.reject(new EvaluationError(message.diagnostics));
    }
  }
}
