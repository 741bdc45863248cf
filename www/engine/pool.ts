// Warm workers, shared by everything on the page. One that dies is replaced when it is next needed.
import { engineModule } from "./assets";
import type { Calls } from "./calls";
import { Hand, WorkerDied } from "./hand";
import { spawn } from "./spawn";

export type EngineHand = Hand<Calls>;

const pool: (EngineHand | undefined)[] = [];

/** Runs `work` on so many workers; and once more, on fresh ones, if one of them dies. */
export async function withWorkers<T>(
  count: number,
  work: (leader: EngineHand, all: EngineHand[]) => Promise<T>,
): Promise<T> {
  const module = await engineModule();
  const hand = (index: number): EngineHand =>
    pool[index]?.alive ? pool[index] : (pool[index] = new Hand(spawn, module));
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

/** One call that keeps no state. */
export function ask<Name extends keyof Calls>(
  name: Name,
  ...args: Parameters<Calls[Name]>
): Promise<Awaited<ReturnType<Calls[Name]>>> {
  return withWorkers(1, (leader) => leader.call(name, args));
}
