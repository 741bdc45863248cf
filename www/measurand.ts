import { Calculator } from "./calculator";

export { evaluate, guf, pnFactor, pnTable } from "./engine";

if (!customElements.get("measurand-calculator")) customElements.define("measurand-calculator", Calculator);
