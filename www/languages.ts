// The catalogues other than English, which are loaded when they are asked for.
const files = import.meta.glob<Record<string, string>>(["../locales/*.json", "!**/en.json"], {
  query: "?only=page,term,example",
  import: "default",
});
const loaders = new Map(Object.entries(files).map(([path, load]) => [path.replace(/.*\/|\.json/g, ""), load]));

export const LANGUAGES = ["en", ...loaders.keys()];

/** The first of some tags, such as `pl-PL`, that has a catalogue. */
export function languageOf(tags: readonly (string | null | undefined)[]): string {
  return tags.map((tag) => tag?.toLowerCase().split(/[-_]/)[0] ?? "").find((code) => LANGUAGES.includes(code)) ?? "en";
}

/** Undefined for English, and for a catalogue that cannot be loaded. */
export async function messagesOf(code: string): Promise<Record<string, string> | undefined> {
  return loaders
    .get(code)?.()
    .catch(() => undefined);
}
