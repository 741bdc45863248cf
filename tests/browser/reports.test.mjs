// Reports, languages and the self-check, in the page.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/lib/system.mjs";
import { EQUATIONS, examplePath, field, open, openFile, press, saved, shown, source, view } from "./harness.mjs";

const command = (...args) => execFileSync(join(root, "target/release/measurand"), args, { encoding: "utf8" });

test("the page exports what the command does", async (t) => {
  const page = await open(t);
  await press(page, "Report");
  await field(page, "Level").selectOption("full");
  for (const format of ["text", "markdown", "latex", "csv", "html"]) {
    await field(page, "Format").selectOption(format);
    const file = await saved(page, () => page.getByRole("button", { name: "Save as" }).click());
    assert.equal(String(file), command("report", examplePath("calibrator"), "--level", "full", "--format", format));
  }
  await field(page, "Format").selectOption("json");
  assert.deepEqual(
    JSON.parse(await saved(page, () => press(page, "Save as JSON"))),
    JSON.parse(command("eval", examplePath("calibrator"), "--json")),
  );
  await field(page, "Format").selectOption("xlsx");
  const workbook = await saved(page, () => press(page, "Save as XLSX"));
  await press(page, "Close");
  await openFile(page, "a.xlsx", workbook);
  await shown(page, "agrees with that of its rows, 0.164");
});

test("a full report of a model with no seed opens again with the same digits", async (t) => {
  const page = await open(t);
  await press(page, "New");
  await field(page, EQUATIONS).fill("y = exp(x)");
  await field(page, "Value of x").fill("1.0(5)");
  await press(page, "Report");
  await field(page, "Level").selectOption("full");
  const report = await saved(page, () => press(page, "Save as HTML"));
  const { outputs } = await page.evaluate(() => window.lastResult);
  await press(page, "Close");
  await page.evaluate(() => (window.lastResult = undefined));
  await openFile(page, "report.html", report);
  assert.deepEqual((await (await page.waitForFunction(() => window.lastResult)).jsonValue()).outputs, outputs);
});

test("the page follows the browser's language, and the stored model does not", async (t) => {
  const page = await open(t, undefined, { locale: "pl-PL" });
  await shown(page, "tX = (180,10 ± 0,32) °C");
  const value = page.locator(".input input[aria-label^=Wartość]").first();
  assert.equal(await value.inputValue(), "180,1");
  await value.fill("20,125");
  assert.match(await source(page), /value = 20\.125/);
  await view(page, "Obliczenia");
  await shown(page, "Współczynniki wrażliwości");
  await press(page, "Raport");
  await shown(page.frameLocator("iframe"), /Budżet niepewności/);
});

test("the self-check passes as many figures as the command's", async (t) => {
  const page = await open(t);
  await press(page, "Self-check");
  const summary = command("selfcheck").trim().split("\n").at(-1);
  assert.match(summary, /^\d{3} passed, 0 failed$/);
  await page.getByRole("status").getByText(summary).waitFor({ timeout: 180_000 });
  await shown(page.frameLocator("iframe"), /Chrome/);
});
