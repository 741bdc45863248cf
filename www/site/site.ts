// index.html's script: the element, and either the site's bar above it or what an iframe needs.
import type { Calculator } from "../calculator";
import "../measurand";
import { Bar } from "./bar";
import { frame } from "./frame";

const calculator = document.querySelector<Calculator>("measurand-calculator");
const parameters = new URLSearchParams(location.hash.slice(1));

if (calculator && parameters.has("embed")) void frame(calculator, parameters);
else if (calculator) {
  customElements.define("measurand-bar", Bar);
  document.querySelector("header")?.append(new Bar(calculator));
}
