// The core's quick calls, on the page's own thread, so that the editor can answer within a keystroke.
import * as core from "../../build/wasm/engine/measurand.js";
import { engineModule } from "./assets";
import { sourceOf } from "./source";
import type { Diagnostic, Readings, Span } from "./types";

export interface Outline {
  uses: { name: string; span: Span }[];
  defined: string[];
  /** Each equation as HTML, in which the user's text is escaped. */
  math: string[];
  parses: boolean;
}

export interface TypedNumber {
  value: number;
  /** From the concise form 12.3(4). */
  u?: number;
  rest: string;
  /** Whether the rest is a known unit. */
  isUnit: boolean;
  /** What it would be if its comma grouped thousands. */
  otherwise?: number;
}

export interface InputDescription {
  value: number;
  u: number;
  dof: number | null;
  components: { distribution: string; u: number; divisor: number; shape: number[] }[];
  readings?: Readings;
  diagnostics: Diagnostic[];
}

interface Refused {
  diagnostics: Diagnostic[];
}

const absentIfNull = (key: string, value: unknown): unknown => (key === "dof" ? value : (value ?? undefined));

const calls = {
  parse: (source: string, lang: string) =>
    JSON.parse(core.parseDocument(source, lang)) as { document: Record<string, unknown> } | Refused,
  /** Makes `source` say `document`, keeping its comments. */
  write: (source: string, document: object): string => core.writeDocument(source, sourceOf(document)),
  outline: (equations: string, lang: string) => JSON.parse(core.outline(equations, lang)) as Outline,
  readNumber: (text: string) => JSON.parse(core.readNumber(text) ?? "null", absentIfNull) as TypedNumber | undefined,
  readNumbers: (words: string[]) =>
    JSON.parse(core.readNumbers(words), absentIfNull) as (Pick<TypedNumber, "value" | "otherwise"> | undefined)[],
  describeInput: (name: string, table: object, lang: string) =>
    JSON.parse(core.describeInput(name, sourceOf(table), lang), absentIfNull) as InputDescription | Refused,
  isName: core.isName,
};

export type Editing = typeof calls;

let ready: Promise<Editing> | undefined;

export function editing(): Promise<Editing> {
  return (ready ??= engineModule().then(async (module) => {
    await core.default({ module_or_path: module });
    return calls;
  }));
}
