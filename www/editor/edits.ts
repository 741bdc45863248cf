// Changes to a document that touch more than one key.
import type { Editing, Outline } from "../engine/editing";
import type { Span } from "../engine/types";
import { idOf, type Shelf, shelve } from "./shelf";
import { isEmpty, isTable, listAt, type Path, quantities, setAt, type Table, tableAt, textOf, valueAt } from "./tables";

type Equations = Outline & { text: string };

/** `Z` of `Z.re`. */
export const whole = (name: string): string => name.replace(/\.(re|im)$/, "");
export const usedNames = ({ uses }: Outline): Set<string> => new Set(uses.map(({ name }) => whole(name)));

/** The defined names that no other line uses: the outputs, unless the model lists its own. */
export function lastNames(outline: Outline): string[] {
  const used = usedNames(outline);
  return [...new Set(outline.defined)].filter((name) => !used.has(name));
}

export function replaceSpan(equations: string, { line, column, length }: Span, text: string): string {
  const lines = equations.split("\n").map((own) => Array.from(own));
  lines[line - 1]?.splice(column - 1, length, text);
  return lines.map((own) => own.join("")).join("\n");
}

/** An output whose line goes is put by, and comes back with its name, or with its formula under a new name. */
function followOutputs(document: Table, before: Equations, now: Equations, shelf: Shelf): void {
  const outputs = new Map(Object.entries(tableAt(document, ["outputs"])));
  const isInput = (name: string): boolean => !isEmpty(tableAt(document, ["inputs", name]));
  const isUnknown = (table: unknown): boolean => isTable(table) && "guess" in table;
  const stands = (name: string, table: unknown): boolean =>
    now.defined.includes(whole(name)) ||
    isInput(name) ||
    (isUnknown(table) && (usedNames(now).has(name) || !now.parses));
  const byFormula = ({ text }: Equations, name: string): string => {
    const sides = text.split("\n").map((line) => line.split("=").map((side) => side.trim()));
    return idOf("formula", sides.find(([left]) => left === name)?.[1] ?? "");
  };
  const [isListed, gone] = [outputs.size > 0, [...outputs].filter(([name, table]) => !stands(name, table))];
  for (const [name, table] of gone) {
    outputs.delete(name);
    if (!isTable(table) || isEmpty(table)) continue;
    shelf.set(idOf("outputs", name), table);
    if (byFormula(before, name) !== idOf("formula", "")) shelf.set(byFormula(before, name), table);
  }
  const last = lastNames(now);
  for (const name of new Set([...now.defined, ...usedNames(now)])) {
    if (outputs.has(name) || isInput(name) || before.defined.includes(name)) continue;
    const kept = shelf.get(idOf("outputs", name));
    const asLast = last.includes(name) ? (shelf.get(byFormula(now, name)) ?? (isListed ? {} : undefined)) : undefined;
    const table = now.defined.includes(name)
      ? (kept ?? asLast)
      : isUnknown(kept) && !usedNames(before).has(name)
        ? kept
        : undefined;
    if (table) outputs.set(name, table);
  }
  if (!isListed && outputs.size > 0) for (const name of last) outputs.set(name, outputs.get(name) ?? {});
  document.outputs = outputs.size > 0 ? Object.fromEntries(outputs) : undefined;
}

/** A row appears for each new name. One that was never filled goes with its name; any other stays. */
export function setEquations(document: Table, text: string, core: Editing, shelf: Shelf): void {
  const outlined = (own: string): Equations => ({ ...core.outline(own, "en"), text: own });
  const [before, now] = [outlined(textOf(document.model)), outlined(text)];
  document.model = text;
  followOutputs(document, before, now, shelf);
  const unknowns = quantities(document, "outputs").filter(({ table }) => "guess" in table);
  const taken = [...now.defined.map(whole), ...unknowns.map(({ name }) => whole(name)), "pi", "π"];
  const names = new Set([...usedNames(now)].filter((name) => !taken.includes(name)));
  for (const { name, path, table } of quantities(document, "inputs")) {
    if (!names.has(whole(name)) && isEmpty(table)) setAt(document, path, undefined);
  }
  const present = new Set(quantities(document, "inputs").map(({ name }) => whole(name)));
  for (const name of [...names].slice(0, 1001)) if (!present.has(name)) setAt(document, ["inputs", name], {});
}

/** Correlations follow a new name, or let a removed one go. */
export function inCorrelations(document: Table, name: string, next: string[]): void {
  const links = listAt(document, ["correlations"]).flatMap((link) => {
    const between = listAt(link, ["between"]);
    if (!isTable(link) || !between.includes(name)) return [link];
    const own = between.flatMap((member) => (member === name ? next : [member]));
    return own.length > 1 ? [{ ...link, between: own }] : [];
  });
  document.correlations = links.length > 0 ? links : undefined;
}

export function removeInput(document: Table, path: Path): void {
  const name = path.slice(1).join(".");
  setAt(document, path, undefined);
  if (path.length > 2 && isEmpty(tableAt(document, path.slice(0, -1)))) setAt(document, path.slice(0, -1), undefined);
  if (valueAt(document, ["outputs", name])) setAt(document, ["outputs", name], undefined);
  inCorrelations(document, name, []);
}

/** Takes the place of an empty row of the new name, if there is one. */
export function renameInput(document: Table, name: string, next: string, core: Editing): void {
  for (const key of ["inputs", "outputs"].filter((key) => valueAt(document, [key, name]))) {
    const entries = Object.entries(tableAt(document, [key])).filter(([own]) => own !== next);
    document[key] = Object.fromEntries(entries.map(([own, table]) => [own === name ? next : own, table]));
  }
  const uses = core.outline(textOf(document.model), "en").uses.filter((use) => whole(use.name) === name);
  for (const use of uses.toReversed())
    document.model = replaceSpan(textOf(document.model), use.span, use.name.replace(name, next));
  for (const part of ["", ".re", ".im"]) inCorrelations(document, name + part, [next + part]);
}

/** Gives inputs their readings, and makes those that are missing. Their components stay. */
export function addReadings(
  document: Table,
  columns: [name: string, column: Table][],
  areSimultaneous: boolean,
  shelf: Shelf,
): void {
  for (const [name, column] of columns) {
    shelve(shelf, ["inputs", name], tableAt(document, ["inputs", name]));
    const { description, unit, components } = tableAt(document, ["inputs", name]);
    setAt(document, ["inputs", name], {
      description: description ?? column.description,
      unit: column.unit ?? unit,
      readings: column.readings,
      components,
    });
  }
  const between = columns.map(([name]) => name);
  if (areSimultaneous && between.length > 1) {
    const others = listAt(document, ["correlations"]).filter(
      (link) => !listAt(link, ["between"]).every((name) => between.includes(textOf(name))),
    );
    document.correlations = [...others, { between, from_readings: true }];
  }
}
