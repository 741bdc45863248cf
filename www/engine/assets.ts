import address from "../../build/wasm/engine/measurand_bg.wasm?url";
import { t } from "../messages";
import { EvaluationError } from "./error";

/** A module with one function that returns a SIMD vector. */
const SIMD_PROBE = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11,
];

function refusal(message: string): EvaluationError {
  return new EvaluationError([{ severity: "error", code: "engine", message }]);
}

async function compile(): Promise<WebAssembly.Module> {
  if (typeof WebAssembly !== "object" || !WebAssembly.validate(new Uint8Array(SIMD_PROBE))) throw refusal(t("no_simd"));
  try {
    // Not compileStreaming, which needs a content type that some hosts don't send.
    return await WebAssembly.compile(await (await fetch(address)).arrayBuffer());
  } catch (cause) {
    compiled = undefined;
    throw refusal(t("no_engine", { cause: String(cause) }));
  }
}

let compiled: Promise<WebAssembly.Module> | undefined;

/** Compiled once, and handed to every worker. */
export function engineModule(): Promise<WebAssembly.Module> {
  return (compiled ??= compile());
}
