export { default as DEFAULT_EXAMPLE } from "../examples/calibrator.toml?raw";

const files = import.meta.glob<string>("../examples/*.toml", { query: "?raw", import: "default", eager: true });

export const EXAMPLES = Object.entries(files)
  .map(([path, source]) => ({ title: /^title = "(.*)"/m.exec(source)?.[1] ?? path, source }))
  .sort((a, b) => a.title.localeCompare(b.title));
