// The gallery's models. Import this module only when they are needed.

const files = import.meta.glob<string>("../../examples/*.toml", { query: "?raw", import: "default", eager: true });

export const EXAMPLES = Object.entries(files)
  .map(([path, text]) => {
    const fact = (key: string): string => new RegExp(`^#: ${key} = (.*)`, "m").exec(text)?.[1] ?? "";
    const [name, title] = [path.replace(/.*\/|\.toml/g, ""), /^title = "(.*)"/m.exec(text)?.[1] ?? ""];
    return {
      name,
      title,
      text,
      field: fact("field"),
      level: fact("level"),
      teaches: fact("teaches"),
      source: fact("source"),
    };
  })
  // Our own examples, which have no source, are the ones to start with.
  .sort((a, b) => Number(a.source !== "") - Number(b.source !== ""));
