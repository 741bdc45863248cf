import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import {
  CALIBRATOR,
  EQUATIONS,
  example,
  examplePath,
  field,
  open,
  openExample,
  press,
  saved,
  shown,
  view,
} from "./harness.mjs";

const group = (page, name) => page.getByRole("group", { name });
const setModel = (page, model) =>
  page.locator("measurand-calculator").evaluate((own, text) => (own.model = text), model);

test("opens on the calibrator, evaluated, with every view", async (t) => {
  const page = await open(t);
  await shown(group(page, "GUF"), "uc = 164 mK");
  await shown(group(page, "PN"), "k = 1.82");
  await shown(group(page, "Monte Carlo"), /U = (299|30[0-2])\smK/);
  await shown(page, CALIBRATOR);
  await shown(page.getByRole("table", { name: "Budget" }), "77.2 %");
  await view(page, "Distribution");
  for (const name of [/histogram of t_X/, /probability that t_X/, /over 1.000.000 trials/])
    await page.getByRole("img", { name }).waitFor();
  await view(page, "Methods");
  assert.equal(await page.getByRole("table", { name: "Methods" }).locator("tbody tr").count(), 10);
  await shown(page.getByRole("list", { name: "PN table" }), "1.96 0.509");
  assert.equal(await page.getByRole("list", { name: "PN table" }).getByRole("listitem").count(), 32);
  // Fotowicz's table has 1.92 at r = 1.
  await field(page, "Ratio r").fill("0");
  await shown(page, /r = 1\. The shaded part lies within k = 1\.9(1[5-9]|2[0-4])/);
});

test("every example opens in the form, and every view of it can be drawn", async (t) => {
  const page = await open(t);
  await press(page, "Examples");
  const names = readdirSync(examplePath("").replace(/.toml$/, ""));
  await shown(page.getByRole("dialog"), "From readings and a formula");
  assert.equal(await page.getByRole("dialog").getByRole("listitem").count(), names.length);
  await press(page, "Close");
  for (const name of names) {
    await page.evaluate(() => (window.lastResult = undefined));
    await setModel(page, example(name.replace(".toml", "")));
    await page.waitForFunction(() => window.lastResult);
    for (const tab of await page.getByRole("tab").all()) {
      await tab.dispatchEvent("click");
      assert.doesNotMatch(await page.locator(".calculator").innerHTML(), /NaN|undefined|Infinity|\[object/, name);
    }
  }
});

test("the polar example near the origin has three regions and a failed validation", async (t) => {
  const page = await open(t);
  await openExample(page, /^title = "(.*)"/m.exec(example("polar-near-origin"))[1]);
  await view(page, "Joint");
  await shown(page, "Monte Carlo does not validate the joint GUF result");
  for (const region of ["ellipse", "rectangle", "smallest"]) {
    const { width, height } = await page.locator(`[data-region=${region}]`).boundingBox();
    assert.ok(width > 100 && height > 100, region);
  }
  await field(page, "Across").selectOption({ index: 1 });
  await page.getByRole("img", { name: /Trials of (theta|θ) and R/ }).waitFor();
});

test("the budget is copied as a table, and charts are saved", async (t) => {
  const page = await open(t);
  await shown(page, "seed 4711");
  await press(page, "Copy table");
  const copied = await page.evaluate(async () =>
    (await (await navigator.clipboard.read())[0].getType("text/html")).text(),
  );
  assert.match(copied, /<table.*<td><i>δt<sub>A<\/sub><\/i><\/td>.*144.*<\/table>/);
  await view(page, "Distribution");
  const svg = String(await saved(page, () => press(page, "Save the chart as SVG")));
  const root = await page.evaluate(
    (text) => new DOMParser().parseFromString(text, "image/svg+xml").documentElement.textContent,
    svg,
  );
  assert.match(root, /^[^!]*tX \/ °C/);
  assert.equal(String((await saved(page, () => press(page, "Save the chart as PNG"))).subarray(1, 4)), "PNG");
});

test("a user's text stays text in every view", async (t) => {
  const [page, text] = [await open(t), "<img src=x><b>"];
  const inputs = { x: { value: 1, u: 1, unit: text, description: text, components: [{ name: text, u: 1 }] } };
  await setModel(page, {
    title: text,
    description: text,
    model: `y = x*2[${text}]`,
    inputs,
    outputs: { y: { unit: text } },
    settings: { units: "labels" },
  });
  await shown(page, `(2.0 ± 5.5) ${text}`);
  await view(page, "Working");
  await shown(page, "Sensitivity coefficients");
  assert.equal(await page.locator("img, b").count(), 0);
  await press(page, "Report");
  await shown(page.frameLocator("iframe"), text);
  assert.equal(await page.frameLocator("iframe").locator("img, b").count(), 0);
});

test("a long run can be cancelled", async (t) => {
  const page = await open(t);
  await field(page, EQUATIONS).fill(`t_X = t_S + 1[K]*${"erf(".repeat(40)}δt_A/1[K]${")".repeat(40)}`);
  await field(page, "Trials").fill("50000000");
  await page.locator(".status progress[max='50000000']").waitFor();
  await press(page, "Cancel");
  await shown(page, "Monte Carlo was cancelled");
});

test("a worker that dies is replaced", async (t) => {
  const page = await open(t, () => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      if (message.name !== "answer" || window.hasDied) return post.call(this, message);
      window.hasDied = true;
      this.terminate();
      setTimeout(() => this.dispatchEvent(new ErrorEvent("error", { message: "out of memory" })));
    };
  });
  await shown(page, "1 000 000 trials, seed 4711");
  assert.ok(await page.evaluate(() => window.hasDied));
});

test("a browser without SIMD is told so", async (t) => {
  await shown(await open(t, () => (WebAssembly.validate = () => false)), "needs WebAssembly with SIMD");
});
