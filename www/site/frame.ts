// The page within an iframe: only the calculator, which keeps nothing and tells its host its height and its results.
import type { Calculator } from "../calculator";
import { languageOf, messagesOf } from "../languages";
import { speak, t } from "../messages";
import { unpack } from "./link";

/** The element's attributes that an address may set. */
const ATTRIBUTES = ["lang", "theme", "views", "lock-equations", "lock-inputs"];

export async function frame(calculator: Calculator, parameters: URLSearchParams): Promise<void> {
  // Whoever embeds the page has chosen its model, so any origin may hear.
  const tell = (message: object): void => parent.postMessage(message, "*");
  for (const [name, value] of parameters) if (ATTRIBUTES.includes(name)) calculator.setAttribute(name, value);
  document.documentElement.className = parameters.get("theme") ?? "";
  calculator.addEventListener("result", (event) =>
    tell({ type: "measurand:result", result: (event as CustomEvent<unknown>).detail }),
  );
  new ResizeObserver(() =>
    tell({ type: "measurand:height", height: Math.ceil(document.body.getBoundingClientRect().height) }),
  ).observe(document.body);
  addEventListener("hashchange", () => location.reload());
  const packed = parameters.get("model");
  if (packed === null) return;
  calculator.model = "";
  const link = await unpack(packed);
  if ("source" in link) calculator.model = link.source;
  else {
    speak(await messagesOf(languageOf([parameters.get("lang")])));
    calculator.replaceWith(t(link.fault));
  }
}
