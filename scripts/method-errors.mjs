// Prints each coverage method's worst error against convolution, at 95 %, over seeded random budgets in which its
// conditions hold. Usage: node scripts/method-errors.mjs [the command's path]
import { fail, output } from "./lib/system.mjs";

const BUDGETS = 2000;
const command = process.argv[2] ?? "target/release/measurand";

let state = 1;
/** Lehmer's generator. @returns {number} */
const random = () => (state = (state * 48271) % 2147483647) / 2147483647;

/** One to eight terms whose sizes span two decades. @param {boolean} withT @returns {string} */
function budget(withT) {
  const term = () => {
    const [u, kind] = [10 ** (-2 * random()), random()];
    if (kind < 0.6) return { value: 0, u, distribution: "rectangular" };
    return withT && kind < 0.85 ? { value: 0, u, dof: 2 + Math.floor(29 * random() ** 2) } : { value: 0, u };
  };
  const inputs = Object.fromEntries(Array.from({ length: 1 + Math.floor(8 * random()) }, (_, i) => [`x${i}`, term()]));
  return JSON.stringify({ model: `y = ${Object.keys(inputs).join(" + ")}`, inputs, settings: { trials: 0 } });
}

for (const withT of [false, true]) {
  /** @type {Record<string, { budgets: number, "worst error, %": number }>} */
  const table = {};
  for (let i = 0; i < BUDGETS; i++) {
    const printed = output(command, ["eval", "-", "--json"], { input: budget(withT) }) ?? fail(`${command} failed.`);
    const { outputs } = /** @type {import("../www/engine/types").Evaluation} */ (JSON.parse(printed));
    for (const [method, { holds, error }] of Object.entries(outputs[0]?.coverage ?? {})) {
      if (!holds || error === undefined) continue;
      const row = (table[method] ??= { budgets: 0, "worst error, %": 0 });
      row.budgets++;
      if (Math.abs(100 * error) > Math.abs(row["worst error, %"]))
        row["worst error, %"] = Number((100 * error).toFixed(2));
    }
  }
  console.log(withT ? "With t terms of 2 to 30 degrees of freedom:" : "Normal and rectangular terms:");
  console.table(table);
}
