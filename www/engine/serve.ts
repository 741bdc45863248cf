// A worker's side of its messages.
import { diagnosticsOf } from "./error";
import type { Diagnostic } from "./types";

export type Incoming = { module: WebAssembly.Module } | { call: number; name: string; args: unknown[] };

export type Outgoing =
  | { call: number; value: unknown }
  | { call: number; made: number }
  | { call: number; diagnostics: Diagnostic[] }
  | { call: number; crash: string };

/** Functions by name. */
export type Functions = Record<string, (...args: never[]) => unknown>;

/** `makeCalls` is given the way for one call to tell its progress. */
export function serve(
  port: { postMessage(message: Outgoing, options: { transfer: ArrayBuffer[] }): void },
  start: (options: { module: WebAssembly.Module }) => unknown,
  makeCalls: (tell: (made: number) => void) => Functions,
): (message: Incoming) => void {
  const post = (message: Outgoing, ...transfer: ArrayBuffer[]): void => port.postMessage(message, { transfer });
  async function answer(call: number, name: string, args: unknown[]): Promise<void> {
    try {
      const value = await makeCalls((made) => post({ call, made }))[name]?.(...(args as never[]));
      post({ call, value }, ...(value instanceof Uint8Array ? [value.buffer as ArrayBuffer] : []));
    } catch (thrown) {
      const diagnostics = diagnosticsOf(thrown);
      post(diagnostics ? { call, diagnostics } : { call, crash: String(thrown) });
    }
  }
  return (message) => {
    if ("module" in message) start(message);
    else void answer(message.call, message.name, message.args);
  };
}
