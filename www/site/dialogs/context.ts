import type { Part } from "../../controls";
import type { Importer } from "../../editor/importer";
import type { Evaluator } from "../../state/evaluator";
import type { Workspace } from "../../state/workspace";
import type { Store } from "../storage";

/** What the site gives its dialogs. */
export interface Context {
  workspace: Workspace;
  evaluator: Evaluator;
  importer: Importer;
  store: Store;
  lang: string;
  title: string;
  redraw: () => void;
  close: () => void;
}

/** Opens a dialog, and gives the function that draws it. Its state lives as long as it is open. */
export type Dialog = (context: Context) => () => Part;
