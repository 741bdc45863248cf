// Numbers and names for display. Statements are rounded by the core, not here.
import { html, type TemplateResult } from "lit";
import { said } from "./messages";

export const decimalSign = (): string => said("term.decimal_sign") ?? ".";
const signs = (text: string): string => text.replaceAll("-", "−").replace(".", decimalSign());
const raised = (power: string): string =>
  power.replace("+", "").replace(/./g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻");

export function number(x: number | null | undefined, digits = 3): string {
  if (x === null || x === undefined) return "–";
  const rounded = Number(x.toPrecision(digits));
  if (x === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e12)) return signs(String(rounded));
  const [mantissa = "", power = ""] = rounded.toExponential().split("e");
  return `${signs(mantissa)}×10${raised(power)}`;
}

/** A value to the third digit of its uncertainty. */
export function estimate(x: number, u: number): string {
  const digits = u > 0 && x !== 0 ? Math.floor(Math.log10(Math.abs(x))) - Math.floor(Math.log10(u)) + 3 : 12;
  return number(x, Math.min(Math.max(digits, 3), 16));
}

/** To a decimal place, with its trailing zeros, so that a column or an axis lines up. */
export function atPlace(x: number, place: number): string {
  const digits = Math.min(Math.max(Math.floor(Math.log10(Math.abs(x))) - place + 1, 1), 16);
  if (!(place >= -8 && Math.abs(x) < 1e12)) return number(x, digits || 12);
  return place > 2 && x >= 1e4 ? grouped(Math.round(x)) : fixed(x, Math.max(-place, 0));
}

export const fixed = (x: number, places: number): string => signs(x.toFixed(places).replace(/^-(?=[0.]+$)/, ""));
export const percent = (x: number, places: number): string => `${fixed(100 * x, places)} %`;
export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, " ");
export const withUnit = (text: string, unit: string): string => (unit ? `${text} ${unit.replace(/^1\//, "/")}` : text);

/** An uncertainty. A small one in kelvins or degrees Celsius reads best in millikelvins. */
export function amount(x: number, unit: string): string {
  const isMilli = ["K", "°C"].includes(unit) && x !== 0 && Math.abs(x) < 1;
  return isMilli ? `${number(1000 * x)} mK` : withUnit(number(x), unit);
}

const GREEK =
  "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma sigma tau upsilon phi chi psi omega".split(
    " ",
  );

/** A Greek letter that is spelled out becomes the letter, as in typeset equations. */
function letter(word: string): string {
  const index = GREEK.indexOf(word.charAt(0).toLowerCase() + word.slice(1));
  const own = String.fromCodePoint(0x3b1 + index);
  return index < 0
    ? word
    : /^(Gamma|Delta|Theta|Lambda|Xi|Pi|Sigma|Upsilon|Phi|Psi|Omega)$/.test(word)
      ? own.toUpperCase()
      : word === GREEK[index]
        ? own
        : word;
}

/** A quantity's symbol: italic, with what follows an underscore as an upright subscript. */
export function symbol(name: string): TemplateResult {
  const [base, ...rest] = name.split("_").map(letter);
  return base && rest.length > 0
    ? html`<var>${base}<sub>${rest.join(",")}</sub></var>`
    : html`<var>${letter(name)}</var>`;
}
