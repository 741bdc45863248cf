import type { Model } from "./types";

/** JSON would turn a number that is not finite into null, which means absent. */
export function sourceOf(model: Model): string {
  if (typeof model === "string") return model;
  return JSON.stringify(Object(model), (_, value: unknown) => {
    if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
    return typeof value === "number" && !Number.isFinite(value) ? String(value).replace("Infinity", "inf") : value;
  });
}
