// What a worker does. It may lead some jobs and have a share of the trials of others; a job's state is kept by number.
import { Leader, pnFactor, pnShape, pnSweep, pnTable, Share, working } from "../../build/wasm/engine/measurand.js";

export interface Choices {
  lang?: string | undefined;
  seed?: number | undefined;
  pair?: [string, string] | undefined;
}

/** A request for every share, or the result as JSON. */
export type Next = { request: Uint8Array; total: number } | { result: string; plots: string | undefined };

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

function next(job: number, request: Uint8Array | undefined, wantsPlots: boolean): Next {
  if (request) return { request, total: found(leaders, job).trials() };
  const [result = "", plots] = found(leaders, job).result(wantsPlots);
  return { result, plots };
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

export function makeCalls(tell: (made: number) => void) {
  return {
    pnFactor,
    pnTable,
    pnShape,
    pnSweep,
    working,
    guf(job: number, source: string, choices: Choices): string {
      return prepare(job, source, choices).result(false).join("");
    },
    start(job: number, source: string, choices: Choices, plots: boolean): Next {
      return next(job, prepare(job, source, choices).start(plots), plots);
    },
    step(job: number, replies: Uint8Array[], plots: boolean): Next {
      return next(job, found(leaders, job).step(replies), plots);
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
    /** Frees a job's state, which also stops its trials. */
    drop(job: number): void {
      for (const states of [leaders, shares]) free(states, job);
    },
  };
}

export type Calls = ReturnType<typeof makeCalls>;
