// A model's document, as plain tables. Names such as `constructor` are ordinary keys.

export type Table = Record<string, unknown>;
/** Keys from the root; an index of a list is a key too. */
export type Path = string[];

export function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce(
    (own, key) =>
      typeof own === "object" && own !== null && Object.hasOwn(own, key) ? (own as Table)[key] : undefined,
    root,
  );
}

export function tableAt(root: unknown, path: Path): Table {
  const value = valueAt(root, path);
  return isTable(value) ? value : {};
}

export function listAt(root: unknown, path: Path): unknown[] {
  const value = valueAt(root, path);
  return Array.isArray(value) ? value : [];
}

/** Undefined removes a key, or an item of a list. */
export function setAt(root: Table, [key = "", ...rest]: Path, value: unknown): void {
  let own = value;
  if (rest.length > 0) {
    own = valueAt(root, [key]);
    if (typeof own !== "object" || own === null) own = {};
    setAt(own as Table, rest, value);
    if (Array.isArray(own) && own.length === 0) own = undefined;
  }
  if (own !== undefined)
    Object.defineProperty(root, key, { value: own, enumerable: true, writable: true, configurable: true });
  else if (Array.isArray(root)) root.splice(Number(key), 1);
  else Reflect.deleteProperty(root, key);
}

export const textOf = (value: unknown): string =>
  typeof value === "string" || typeof value === "number" ? String(value) : "";
export const isEmpty = (table: Table): boolean => Object.keys(table).length === 0;
export const isWithin = (path: Path | undefined, start: Path): boolean =>
  start.every((key, index) => path?.[index] === key);

export interface Quantity {
  name: string;
  path: Path;
  table: Table;
}

/** The inputs or the outputs. Nested tables give dotted names, as in `[inputs.G.re]`. */
export function quantities(document: Table, ...path: Path): Quantity[] {
  return Object.entries(tableAt(document, path)).flatMap(([key, own]) => {
    const [table, place] = [isTable(own) ? own : {}, [...path, key]];
    const isNest = !isEmpty(table) && Object.values(table).every(isTable);
    return isNest ? quantities(document, ...place) : [{ name: place.slice(1).join("."), path: place, table }];
  });
}

/** The core reads keys in any letter case, so the form must too. Names of quantities keep theirs; U is u only among other capitals. */
export function inLowerCase(table: Table, holdsNames = false): Table {
  const isAllCapitals = /^(?=.*[A-Z]{2})[^a-z]*$/.test(Object.keys(table).join());
  const entry = ([key, value]: [string, unknown]): [string, unknown] => {
    const lower = key.toLowerCase();
    const own = holdsNames || (key === "U" && !isAllCapitals) || Object.hasOwn(table, lower) ? key : lower;
    const areNames = holdsNames
      ? isTable(value) && Object.values(value).every(isTable)
      : own === "inputs" || own === "outputs";
    const inner = (item: unknown): unknown => (isTable(item) ? inLowerCase(item, areNames) : item);
    return [own, Array.isArray(value) ? value.map(inner) : inner(value)];
  };
  return Object.fromEntries(Object.entries(table).map(entry));
}
