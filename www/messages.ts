import terms from "../locales/en.json";
import page from "../locales/en.page.json";

type PageKey<Key> = Key extends `page.${infer Name}` ? Name : never;
export type Key = PageKey<keyof typeof page>;

/** A word or sentence of the page, with its arguments filled in. */
export function t(key: Key, values: Record<string, string> = {}): string {
  return page[`page.${key}`].replace(/\{(\w+)\}/g, (_, name: string) => values[name] ?? "");
}

/** A term that the core uses too, such as a method's name. */
export function term(kind: "method" | "distribution" | "basis" | "severity", key: string): string {
  return (terms as Record<string, string>)[`term.${kind}.${key}`] ?? key;
}
