// Workers in Node.
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Spawn } from "./hand";

const SCRIPT = "worker.node.js";

export const cores = availableParallelism;
export const spawn: Spawn = (hear, die) => {
  // Flags such as --input-type are meant for the main script alone.
  const worker = new Worker(new URL(SCRIPT, String(import.meta.url)), { execArgv: [] });
  worker
    .on("message", hear)
    .on("error", (error) => die(String(error)))
    .on("exit", () => die("exit"))
    .unref();
  return {
    post: (message) => worker.postMessage(message),
    end: () => void worker.terminate(),
    setBusy: (isBusy) => (isBusy ? worker.ref() : worker.unref()),
  };
};
