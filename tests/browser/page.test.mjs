import assert from "node:assert/strict";
import { test } from "node:test";
import { example, open, shown } from "./harness.mjs";

const group = (page, name) => page.getByRole("group", { name });
const field = (page, name) => page.getByLabel(name, { exact: true });

test("opens on the calibrator, evaluated, with no click", async (t) => {
  const page = await open(t);
  await shown(group(page, "GUF"), "uc = 164 mK");
  await shown(group(page, "PN"), "k = 1.82");
  await shown(group(page, "Monte Carlo"), /U = (299|30[0-2]) mK/);
  await shown(page, "t_X = (180.10 ± 0.32) °C");
  await shown(page.getByRole("table", { name: "Budget" }), "77.2 %");
  await page.getByRole("img", { name: /Histogram of t_X/ }).waitFor();
  await shown(page.getByRole("list", { name: "PN table" }), "1.96 0.509");
  assert.equal(await page.getByRole("list", { name: "PN table" }).getByRole("listitem").count(), 32);
  await page.waitForFunction(() => window.lastResult?.run.trials === 1e6);
});

test("shows every method with the verdict, and one click adopts it", async (t) => {
  const page = await open(t);
  await shown(page, /does not confirm k = 1.96: δt_A .*rectangular.* 77 % of the variance/);
  assert.equal(await page.getByRole("table", { name: "Methods" }).locator("tbody tr").count(), 10);
  await page.getByRole("button", { name: "Use k = 1.83" }).click();
  await shown(page, "t_X = (180.10 ± 0.30) °C");
  await shown(page, "k = 1.83, p = 95 %, convolution");
});

test("follows the equation and the inputs, and keeps the source's comments", async (t) => {
  const page = await open(t);
  await field(page, "Equations, one a line").fill("g = 4*pi^2*l/T^2");
  await shown(page, "l has no value yet");
  await field(page, "Value of l").fill("1");
  await field(page, "Unit of l").fill("m");
  await field(page, "What I know of T").selectOption("readings");
  await field(page, "Readings, separated by spaces of T").fill("1,99 2,01 1,99 2,01");
  await field(page, "Unit of T").fill("s");
  // g = π², u = π²·s/√n = 0.05698, and t(3) = 3.182.
  await shown(page, "g = (9.87 ± 0.18) m/s²");
  await page.getByRole("button", { name: "Source" }).click();
  const source = await field(page, "Model file").inputValue();
  assert.match(source, /#: teaches = /);
  assert.match(source, /readings = \[1.99, 2.01, 1.99, 2.01\]/);
});

test("names a fault, keeps what was typed, and recovers without a reload", async (t) => {
  const page = await open(t);
  await shown(page, "seed 4711");
  for (const [name, wrong, message] of [
    ["Equations, one a line", "t_X = (t_S + δt_A", "Line 1, column 7: This ( is never closed"],
    ["Equations, one a line", "t_X = t_S + δt_A^2/δt_D", "divides by zero"],
    ["u of δt_S", "-1", "u must be a number that is not negative"],
    ["Value of t_S", "<img src=x>", "Found: “<img src=x>”"],
  ]) {
    const right = await field(page, name).inputValue();
    await field(page, name).fill(wrong);
    await shown(page.getByRole("alert"), message);
    await shown(page, "This result is of an earlier model");
    assert.equal(await field(page, name).inputValue(), wrong);
    await field(page, name).fill(right);
    await page.getByText("This result is of an earlier model").waitFor({ state: "detached" });
    await shown(page, "t_X = (180.10 ± 0.32) °C");
  }
});

test("the polar example near the origin has three regions and a failed validation", async (t) => {
  const page = await open(t);
  const [, title] = /^title = "(.*)"/m.exec(example("polar-near-origin"));
  await page.getByLabel("Open an example").selectOption({ label: title });
  await shown(page, "Monte Carlo does not validate the joint GUF result");
  await shown(page, "both sides of ±π");
  for (const region of ["ellipse", "rectangle", "smallest"]) {
    const { width, height } = await page.locator(`[data-region=${region}]`).boundingBox();
    assert.ok(width > 100 && height > 100, region);
  }
  await field(page, "Across").selectOption({ index: 1 });
  await page.getByRole("img", { name: /Trials of (theta|θ) and R/ }).waitFor();
  await page.setViewportSize({ width: 360, height: 800 });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
});

test("a long run can be cancelled", async (t) => {
  const page = await open(t);
  await field(page, "Equations, one a line").fill(`t_X = t_S + 1[K]*${"erf(".repeat(40)}δt_A/1[K]${")".repeat(40)}`);
  await field(page, "Trials").fill("50000000");
  await page.waitForFunction(
    () => document.querySelector("measurand-calculator").shadowRoot.querySelector(".status progress")?.max === 5e7,
  );
  await page.getByRole("button", { name: "Cancel" }).click();
  await shown(page, "Monte Carlo was cancelled");
});

test("a browser without SIMD is told so", async (t) => {
  const page = await open(t, () => (WebAssembly.validate = () => false));
  await shown(page, "needs WebAssembly with SIMD");
});
