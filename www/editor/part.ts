// The fields of one thing that is known of an input: its own keys, or one of its components.
import { nothing } from "lit";
import { type Part, select } from "../controls";
import { said, t, term } from "../messages";
import type { Field, Form } from "./form";
import { asKind, keysShown, type Kind, KIND_NAMES, kindOf, shapeOf, shapesOf, showsValue, tidied } from "./kinds";
import { earlier, idOf, shelve } from "./shelf";
import { type Path, type Quantity, setAt, type Table, tableAt, textOf } from "./tables";

function changeKind({ workspace }: Form, row: Quantity, path: Path, kind: string, shape = ""): void {
  workspace.edit((document) => {
    const part = tableAt(document, path);
    shelve(workspace.shelf, path, part);
    setAt(
      document,
      path,
      asKind(part, kind as Kind, shape, earlier(workspace.shelf, path, kind as Kind), path !== row.path),
    );
  });
}

/** A field that is emptied stays where it is, or the next keys would go to another. */
function steadyKeys({ keysSeen, unfolded }: Form, name: string, path: Path, part: Table): string[] {
  const [id, state] = [idOf(...path), `${kindOf(part)} ${shapeOf(part)} ${unfolded.has(name)}`];
  const seen = keysSeen.get(id);
  const keys = [...new Set([...(seen?.state === state ? seen.keys : []), ...keysShown(part, unfolded.has(name))])];
  keysSeen.set(id, { state, keys });
  return keys;
}

/** A pasted table goes to the readers; a plain list of numbers is simply typed. */
function onPaste(form: Form, name: string, takesList: boolean): (event: ClipboardEvent) => void {
  return (event) => {
    const text = event.clipboardData?.getData("text/plain").trim() ?? "";
    const lines = text.split(/[\r\n]+/).map((line) => line.trim());
    const isPlain = takesList && lines.every((line) => /^[-+−]?\d*[.,]?\d+(e[-+]?\d+)?$/i.test(line));
    if (lines.length < 2 || isPlain) return;
    event.preventDefault();
    form.importText(text, name);
  };
}

/** `12.3(4) mm` in the field of the value fills the others too. */
function spread(form: Form, path: Path, text: string): void {
  const [read, part] = [form.core.readNumber(text), tableAt(form.workspace.document, path)];
  // Anything else stays as typed, and the core names the fault.
  if (!read?.isUnit || read.otherwise !== undefined) return;
  const takesU = read.u === undefined || ["constant", "standard"].includes(kindOf(part));
  if (takesU && [undefined, read.rest].includes(part.unit as string))
    form.set(path, { ...part, value: read.value, unit: read.rest, u: read.u ?? part.u });
}

/** The fields of an input's own keys, or of a component. */
export function partFields(form: Form, row: Quantity, path: Path, called: string): Part {
  const part = tableAt(form.document, path);
  const [kind, isComponent] = [kindOf(part), path !== row.path];
  const named = (field: string): string => t("field_of", { field, name: called });
  const field = (key: string, more: Partial<Field> = {}): Part => {
    const label = said(`page.field.${key}`) ?? key;
    const isList = key === "readings" || key === "sample";
    return form.field({
      path: [...path, key],
      label,
      name: named(label),
      store: (document, value) => setAt(document, path, tidied({ ...tableAt(document, path), [key]: value }, kind)),
      ...(isList ? { holds: "list", style: "wide", placeholder: t("readings_placeholder") } : {}),
      ...(isComponent || !(key === "readings" || key === "value") ? {} : { onPaste: onPaste(form, row.name, isList) }),
      ...more,
    });
  };
  const storeValue = (document: Table, value: unknown): void => {
    const read =
      typeof value === "string" && ["constant", "standard"].includes(kind) ? form.core.readNumber(value) : undefined;
    const own = read?.u !== undefined && read.rest === "" ? { value: read.value, u: read.u } : { value };
    setAt(document, path, tidied({ ...tableAt(document, path), ...own }, kind));
  };
  const kinds = KIND_NAMES.filter((own) => !isComponent || own !== "constant" || own === kind).map(
    (own): [string, string] => [
      own,
      own === "constant" && "components" in part
        ? t("kind.components")
        : (said(`page.kind.${own}`) ?? term("basis", own)),
    ],
  );
  const shapes = shapesOf(kind).map((shape): [string, string] => [shape, term("distribution", shape)]);
  const shape = shapesOf(kind).includes(shapeOf(part)) ? shapeOf(part) : "";
  return [
    isComponent ? field("name", { holds: "text", style: "long" }) : nothing,
    showsValue(part, isComponent)
      ? field("value", {
          style: textOf(part.value).length > 8 ? "value many" : "value",
          store: storeValue,
          onChange: (text) => spread(form, path, text),
        })
      : nothing,
    isComponent ? nothing : field("unit", { holds: "text", style: "short" }),
    select(t("known"), kinds, kind, (next) => changeKind(form, row, path, next), named(t("known"))),
    shapes.length > 0
      ? select(
          t("shape"),
          shape ? shapes : [["", "–"], ...shapes],
          shape,
          (next) => changeKind(form, row, path, kind, next),
          named(t("shape")),
        )
      : nothing,
    steadyKeys(form, row.name, path, part).map((key) => field(key)),
  ];
}
