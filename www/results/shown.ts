import type { Plots } from "../engine/plots";
import type { Evaluation, OutputResult } from "../engine/types";
import type { Evaluator } from "../state/evaluator";

export const VIEWS = ["budget", "distribution", "methods", "joint", "working"] as const;
export type View = (typeof VIEWS)[number];

/** What the user has chosen to look at. */
export interface Choice {
  output: number;
  view: View;
  /** Whether a long budget is shown whole. */
  showsAll: boolean;
  /** The PN explorer's ratio, once it has been moved from the budget's own. */
  ratio: number | undefined;
}

/** All that a view of a result is drawn from. */
export interface Shown extends Choice {
  evaluator: Evaluator;
  result: Evaluation;
  own: OutputResult;
  plots: Plots | undefined;
  views: readonly View[];
  /** In pixels, so that charts are drawn at their real size. */
  width: number;
  lang: string;
  choose: (choice: Partial<Choice>) => void;
  choosePair: (pair: [string, string]) => void;
  /** Changes a setting of the model. */
  set: (key: string, value: string) => void;
  /** A worker's answer, or undefined until it comes. It is asked again when `key` changes. */
  later: <T>(slot: string, key: string, ask: () => Promise<T>) => T | undefined;
}
