import { html, nothing, type TemplateResult } from "lit";
import { select } from "../../controls";
import { type Key, said, t } from "../../messages";
import { EXAMPLES } from "../examples";
import type { Dialog } from "./context";

const FIELDS = ["physics", "electrical", "temperature", "length", "mass", "flow", "chemistry", "statistics"];
const LEVELS = ["beginner", "intermediate", "advanced"];

export const gallery: Dialog = ({ workspace, redraw, close }) => {
  const chosen = { field: "", level: "" };
  const filter = (key: "field" | "level", values: string[]): TemplateResult => {
    const choose = (value: string): void => {
      chosen[key] = value;
      redraw();
    };
    return select(
      t(`gallery.${key}`),
      [["", t("gallery.all")], ...values.map((value): [string, string] => [value, t(`gallery.${value}` as Key)])],
      chosen[key],
      choose,
    );
  };
  const card = ({ name, title, teaches, level, source, text }: (typeof EXAMPLES)[number]): TemplateResult => {
    const open = (): void => {
      workspace.open(text);
      close();
    };
    return html`<li>
      <button @click=${open}>
        <b>${said(`example.${name}.title`) ?? title}</b>
        <span>${said(`example.${name}.teaches`) ?? teaches}</span>
        <small>${[t(`gallery.${level}` as Key), source].filter(Boolean).join(" · ")}</small>
      </button>
    </li>`;
  };
  const section = (field: string): TemplateResult | typeof nothing => {
    const own = (chosen.level ? [chosen.level] : LEVELS).flatMap((level) =>
      EXAMPLES.filter((example) => example.field === field && example.level === level),
    );
    return own.length > 0
      ? html`<h3>${t(`gallery.${field}` as Key)}</h3>
          <ul class="tiles">
            ${own.map(card)}
          </ul>`
      : nothing;
  };
  return () =>
    html`<div class="fields">${filter("field", FIELDS)} ${filter("level", LEVELS)}</div>
      ${(chosen.field ? [chosen.field] : FIELDS).map(section)}`;
};
