import { parentPort } from "node:worker_threads";
import { initSync } from "../../build/wasm/engine/measurand.js";
import { makeCalls } from "./calls";
import { type Outgoing, serve } from "./serve";

const postMessage = (message: Outgoing, { transfer }: { transfer: ArrayBuffer[] }): void =>
  parentPort?.postMessage(message, transfer);
parentPort?.on("message", serve({ postMessage }, initSync, makeCalls));
