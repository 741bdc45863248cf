// Keys that leave the model are put by, so that they come back. A key of the shelf is a path, parted by line breaks.
import { type Earlier, type Kind, kindOf } from "./kinds";
import { isWithin, type Path, type Table } from "./tables";

export type Shelf = Map<string, Table>;

export const idOf = (...path: Path): string => path.join("\n");

/** Keeps each key's latest value, and the part as it was in its kind. */
export function shelve(shelf: Shelf, path: Path, part: Table): void {
  shelf.set(idOf(...path), { ...shelf.get(idOf(...path)), ...part });
  shelf.set(idOf(...path, kindOf(part)), part);
}

export function earlier(shelf: Shelf, path: Path, kind: Kind): Earlier {
  return { latest: shelf.get(idOf(...path)) ?? {}, ofKind: shelf.get(idOf(...path, kind)) };
}

export function clear(shelf: Shelf, path: Path): void {
  for (const id of shelf.keys()) if (isWithin(id.split("\n"), path)) shelf.delete(id);
}
