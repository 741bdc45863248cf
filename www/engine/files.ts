// Readers, reports and the self-check. Import this module only when one is needed.
import address from "../../build/wasm/files/measurand_bg.wasm?url";
import { compileOnce } from "./assets";
import type { FileCalls } from "./files-worker";
import FilesWorker from "./files-worker?worker&inline";
import { Hand, webThread } from "./hand";

const filesModule = compileOnce(address);

/** On a worker of its own, which gives its memory back when it ends. */
export async function askFiles<Name extends keyof FileCalls>(
  name: Name,
  ...args: Parameters<FileCalls[Name]>
): Promise<ReturnType<FileCalls[Name]>> {
  const hand = new Hand<FileCalls>((hear, die) => webThread(new FilesWorker(), hear, die), await filesModule());
  return hand.call(name, args).finally(() => hand.end(name));
}
