// Workers in a browser. The npm package has spawn.node.ts in this file's place under Node.
import { type Spawn, webThread } from "./hand";
// Made from a blob, so that it also serves a page on another origin, and a file.
import EngineWorker from "./worker?worker&inline";

export const cores = (): number => navigator.hardwareConcurrency;
export const spawn: Spawn = (hear, die) => webThread(new EngineWorker(), hear, die);
