// The page's words. A language is one file in locales/.
import type catalogue from "../locales/en.json";

type Messages = Record<string, string>;
type PageKey<Key> = Key extends `page.${infer Name}` ? Name : never;
export type Key = PageKey<keyof typeof catalogue>;

const [english = {}] = Object.values(
  import.meta.glob<Messages>("../locales/en.json", { query: "?only=page,term", import: "default", eager: true }),
);
let spoken = english;

/** Calculators on one page may differ in language, so each sets its own before it renders. */
export function speak(messages: Messages | undefined): void {
  spoken = messages ?? english;
}

/** Any message, or undefined. */
export const said = (key: string): string | undefined => spoken[key] ?? english[key];

/** A word or sentence of the page, with its arguments filled in. */
export function t(key: Key, values: Record<string, string | number> = {}): string {
  return (said(`page.${key}`) ?? key)
    .replace("} %", "}\u00a0%")
    .replace(/\{(\w+)\}/g, (_, name: string) => String(values[name] ?? ""));
}

/** A term that the core uses too, such as a method's name. */
export function term(kind: "method" | "distribution" | "basis" | "severity", key: string): string {
  return said(`term.${kind}.${key}`) ?? key;
}
