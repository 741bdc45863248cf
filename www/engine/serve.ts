// What a worker does. It may lead some jobs and have a share of the trials of others; a job's state is kept by number.
import { initSync, Leader, pnFactor, pnTable, Share } from "../../build/wasm/engine/measurand.js";
import { diagnosticsOf } from "./error";
import type { Diagnostic } from "./types";

export interface Choices {
  lang?: string | undefined;
  seed?: number | undefined;
  pair?: [string, string] | undefined;
}

/** A request for every share, or the result as JSON. */
export type Next = { request: Uint8Array; total: number } | { result: string };

export type Incoming =
  { module: WebAssembly.Module } | { call: number; name: keyof Calls; args: unknown[] } | { drop: number };

export type Outgoing =
  | { call: number; value: unknown }
  | { call: number; made: number }
  | { call: number; diagnostics: Diagnostic[] }
  | { call: number; crash: string };

/** How long a worker computes before it looks for a cancellation. */
const SLICE_MS = 25;

const leaders = new Map<number, Leader>();
const shares = new Map<number, Share>();

function found<T>(states: Map<number, T>, job: number): T {
  const state = states.get(job);
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- the core's own form of a refusal
  if (!state) throw { diagnostics: [] };
  return state;
}

function free(states: Map<number, { free(): void }>, job: number): void {
  states.get(job)?.free();
  states.delete(job);
}

function next(job: number, request: Uint8Array | undefined): Next {
  return request ? { request, total: found(leaders, job).trials() } : { result: found(leaders, job).result() };
}

/** Lets messages in. A timer would be held back for milliseconds. */
function pause(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(0);
  });
}

function prepare(job: number, source: string, choices: Choices): Leader {
  const leader = leaders.get(job) ?? new Leader(source, choices);
  leaders.set(job, leader);
  return leader;
}

function makeCalls(tell: (made: number) => void) {
  return {
    pnFactor,
    pnTable,
    guf(job: number, source: string, choices: Choices): string {
      return prepare(job, source, choices).result();
    },
    start(job: number, source: string, choices: Choices, plots: boolean): Next {
      return next(job, prepare(job, source, choices).start(plots));
    },
    step(job: number, replies: Uint8Array[]): Next {
      return next(job, found(leaders, job).step(replies));
    },
    join(job: number, source: string, index: number, count: number): void {
      shares.set(job, new Share(source, index, count));
    },
    async answer(job: number, request: Uint8Array): Promise<Uint8Array> {
      found(shares, job).accept(request);
      for (;;) {
        const reply = found(shares, job).work(SLICE_MS);
        if (reply) return reply;
        tell(found(shares, job).made());
        await pause();
      }
    },
    plots: (job: number): string => found(leaders, job).plots(),
  };
}

export type Calls = ReturnType<typeof makeCalls>;

export function serve(post: (message: Outgoing, transfer?: Transferable[]) => void): (message: Incoming) => void {
  async function call(id: number, name: keyof Calls, args: unknown[]): Promise<void> {
    try {
      const calls = makeCalls((made) => {
        post({ call: id, made });
      });
      const value = await (calls[name] as (...args: unknown[]) => unknown)(...args);
      post({ call: id, value }, value instanceof Uint8Array ? [value.buffer as ArrayBuffer] : []);
    } catch (thrown) {
      const diagnostics = diagnosticsOf(thrown);
      post(diagnostics ? { call: id, diagnostics } : { call: id, crash: String(thrown) });
    }
  }
  return (message) => {
    if ("module" in message) initSync({ module: message.module });
    else if ("drop" in message) for (const states of [leaders, shares]) free(states, message.drop);
    else void call(message.call, message.name, message.args);
  };
}
