import engineAddress from "../../build/wasm/engine/measurand_bg.wasm?url";
import { bytesOf, unpacked } from "../bytes";
import { t } from "../messages";
import { EvaluationError } from "./error";

/** A module with one function that returns a SIMD vector. */
const SIMD_PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11,
];

function refusal(message: string): EvaluationError {
  return new EvaluationError([{ severity: "error", code: "engine", message }]);
}

async function compile(address: string): Promise<WebAssembly.Module> {
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(new Uint8Array(SIMD_PROBE))) throw refusal(t("no_simd"));
  try {
    // The single file and the npm package hold their modules packed. They are not fetched, so that no policy forbids it.
    const [, packed] = address.split("data:application/gzip;base64,");
    const response = packed ? new Response(unpacked(bytesOf(packed), "gzip")) : await fetch(address);
    if (!response.ok) throw new Error(`${response.status} ${address}`);
    // Not compileStreaming, which needs a content type that some hosts don't send.
    return await WebAssembly.compile(await response.arrayBuffer());
  } catch (cause) {
    throw refusal(t("no_engine", { cause: String(cause) }));
  }
}

/** A module is compiled once, and handed to every worker. A failure is tried again. */
export function compileOnce(address: string): () => Promise<WebAssembly.Module> {
  let compiled: Promise<WebAssembly.Module> | undefined;
  return () =>
    (compiled ??= compile(address).catch((error: unknown) => {
      compiled = undefined;
      throw error;
    }));
}

export const engineModule = compileOnce(engineAddress);
