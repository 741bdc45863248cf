import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { firefoxPath } from "../../scripts/lib/browsers.mjs";
import { root } from "../../scripts/lib/system.mjs";
import { example, open, site } from "./harness.mjs";

const address = `${site.url}measurand.js`;

test("the four functions", async (t) => {
  const page = await open(t);
  const found = await page.evaluate(async (address) => {
    const { evaluate, guf, pnFactor, pnTable } = await import(address);
    const model = { model: "y = a + b", inputs: { a: { value: 1, u: 3, dof: Infinity }, b: { value: 2, u: 4 } } };
    const refusal = (promise) => promise.catch((error) => [error instanceof Error, error.diagnostics[0].code]);
    const progress = [];
    const whole = await evaluate(model, { onProgress: (now) => progress.push(now) });
    const refused = [await refusal(evaluate("model = 'y = z'")), await refusal(pnFactor(1, 2))];
    return {
      first: await guf(model),
      whole,
      progress,
      refused,
      k: await pnFactor(21.3, 0.95),
      table: await pnTable(0.95),
    };
  }, address);
  assert.equal(found.first.outputs[0].guf.u, 5);
  assert.equal(found.first.outputs[0].mcm, undefined);
  assert.ok(Math.abs(found.whole.outputs[0].mcm.u - 5) < 0.03);
  assert.deepEqual(found.progress.at(-1), { done: 1e6, total: 1e6 });
  assert.deepEqual(found.refused, [
    [true, "unknown_name"],
    [true, "bad_argument"],
  ]);
  assert.equal(found.k.toFixed(4), "1.6443");
  assert.deepEqual(found.table.at(-1), { k: 1.65, r_max: null });
});

test("an aborted run rejects, and the next one works", async (t) => {
  const page = await open(t);
  const found = await page.evaluate(async (address) => {
    const { evaluate } = await import(address);
    const model = (trials) => ({ model: "y = tan(x)", inputs: { x: { value: 0, u: 0.1 } }, settings: { trials } });
    const control = new AbortController();
    const name = await evaluate(model(5e7), { signal: control.signal, onProgress: () => control.abort() }).catch(
      (error) => error.name,
    );
    return [name, (await evaluate(model(1e4))).run.trials];
  }, address);
  assert.deepEqual(found, ["AbortError", 1e4]);
});

const shapes = `
model = "y = a + b*c + sin(d) + e + f + exp(g) + h"
correlations = [{ between = ["a", "d"], r = 0.4 }]
settings = { seed = 3, trials = "adaptive", digits = 1 }
[inputs]
a = { value = 1, distribution = "gamma", u = 0.5 }
b = { value = 1, distribution = "weibull", u = 0.2 }
c = { value = 1, distribution = "lognormal", u = 0.2 }
d = { value = 0, distribution = "arcsine", half_width = 1 }
e = { distribution = "beta", a = 2, b = 5 }
f = { value = 4, distribution = "poisson" }
g = { distribution = "truncated_normal", mode = 0, sigma = 1, lower = -1, upper = 0.5 }
h = { readings = [1.1, 1.3, 1.2, 1.6, 1.4, 1.3] }
`;
const names = readdirSync(join(root, "examples")).map((name) => name.replace(".toml", ""));
const few = [shapes, ...["calibrator", "gauge-block", "polar-near-origin", "impedance"].map(example)];

function fromCommand(model) {
  const { stdout } = spawnSync(join(root, "target/release/measurand"), ["eval", "-", "--json"], { input: model });
  const result = JSON.parse(stdout);
  assert.ok(result.run.trials > 0);
  return JSON.stringify(result);
}

async function assertSameBits(page, models, counts) {
  for (const model of models) {
    const expected = fromCommand(model);
    for (const workers of counts) {
      const run = async ([address, model, workers]) =>
        JSON.stringify(await (await import(address)).evaluate(model, { workers }));
      assert.equal(await page.evaluate(run, [address, model, workers]), expected);
    }
  }
}

test("a seed gives the command's bits in Chromium, with 1, 2 and 3 workers", async (t) => {
  const page = await open(t);
  await assertSameBits(page, few, [1, 2, 3]);
  await assertSameBits(page, names.map(example), [2]);
});

test("a seed gives the command's bits in Firefox, with 1, 2 and 3 workers", async (t) => {
  const firefox = await puppeteer.launch({ browser: "firefox", executablePath: firefoxPath() });
  t.after(() => firefox.close());
  const page = await firefox.newPage();
  await page.goto(site.url);
  await assertSameBits(page, few, [1, 2, 3]);
});
