import type { Diagnostic } from "./types";

/** Why there is no result. */
export class EvaluationError extends Error {
  override readonly name = "EvaluationError";
  readonly diagnostics: Diagnostic[];

  constructor(diagnostics: Diagnostic[]) {
    super(diagnostics.map(({ message }) => message).join("\n"));
    this.diagnostics = diagnostics;
  }
}

/** Whatever was thrown, as something to show. */
export function faultsOf(thrown: unknown): Diagnostic[] {
  return (
    diagnosticsOf(thrown) ?? [
      { severity: "error", code: "engine", message: thrown instanceof Error ? thrown.message : String(thrown) },
    ]
  );
}

/** The diagnostics of what the core threw; undefined for anything else. */
export function diagnosticsOf(thrown: unknown): Diagnostic[] | undefined {
  return (thrown as { diagnostics?: Diagnostic[] } | null | undefined)?.diagnostics;
}
