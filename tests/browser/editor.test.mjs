import assert from "node:assert/strict";
import { test } from "node:test";
import { parse } from "smol-toml";
import {
  CALIBRATOR,
  EQUATIONS,
  field,
  open,
  openExample,
  openFile,
  paste,
  press,
  sample,
  saved,
  shown,
  source,
} from "./harness.mjs";

const until = (page, u) =>
  page.waitForFunction((own) => Math.abs(window.lastResult?.outputs[0].guf.u / own - 1) < 1e-9, u);
async function start(t, equations) {
  const page = await open(t);
  await press(page, "New");
  await field(page, EQUATIONS).fill(equations);
  return page;
}

test("each kind of input gives its standard uncertainty, and comes back with what was typed", async (t) => {
  const page = await start(t, "y = x");
  await field(page, "Value of x").fill("100");
  const kinds = [
    ["certificate", { "Expanded U": "1 %", k: "2" }, 0.5],
    ["limits", { "Half-width ±": "3" }, Math.sqrt(3)],
    ["resolution", { Step: "1,2" }, Math.sqrt(0.12)],
    ["analog_meter", { Class: "1.5", Range: "400" }, Math.sqrt(12)],
    ["digital_meter", { Counts: "3", Step: "0.1" }, Math.sqrt(0.03)],
    ["readings", { Readings: "1.5,2.5" }, 0.5],
    ["standard", { u: "1.5×10^-3" }, 0.0015],
    ["distribution", { "Standard deviation": "2", "Shape ν": "5" }, 2],
  ];
  for (const [kind, fields, u] of kinds) {
    await field(page, "What I know of x").selectOption(kind);
    await shown(page, "is missing");
    for (const [name, text] of Object.entries(fields)) await field(page, `${name} of x`).fill(text);
    await until(page, u);
  }
  await page.reload();
  for (const [kind, , u] of kinds) {
    await field(page, "What I know of x").selectOption(kind);
    await until(page, u);
  }
});

test("the concise form, components, correlations and settings", async (t) => {
  const page = await start(t, "y = a + constructor");
  await field(page, "Value of a").pressSequentially("12.3(4)");
  await field(page, "Value of constructor").fill("1,500");
  await shown(page, "Read as 1.5, not as 1500.");
  await field(page, "Value of constructor").fill("2.0(3)");
  await until(page, 0.5);
  await press(page, "+ Add a correlation");
  await field(page, "r of a, constructor").fill("−1");
  await until(page, 0.1);
  await press(page, "Remove a, constructor");
  await press(page, "Component: a");
  await field(page, "What I know of a (1)").selectOption("standard");
  await field(page, "u of a (1)").fill("1.2");
  await field(page, "Probability / %").fill("99");
  await until(page, 1.3);
  await shown(page, "y = 14.3 ± 3.3");
});

test("an unknown is solved for", async (t) => {
  const page = await start(t, "x^2 = a");
  await field(page, "Value of a").fill("9.0(6)");
  await press(page, "Solve for x");
  await until(page, 0.1);
});

test("an input can be made an unknown or complex, and comes back whole", async (t) => {
  const page = await start(t, "y = 2*x");
  await field(page, "Value of x").fill("10(1)");
  const before = parse(await source(page)).inputs;
  await press(page, "More: x");
  await press(page, "Solve for x");
  await page.getByRole("checkbox", { name: "x", exact: true }).click();
  await press(page, "Make it complex");
  await shown(page, "y.im");
  await press(page, "More: x.re");
  await press(page, "Make it real");
  assert.deepEqual(parse(await source(page)).inputs, before);
});

test("a field that is emptied and typed again sets the same key, in any letter case", async (t) => {
  const page = await open(t);
  await shown(page, CALIBRATOR);
  await openFile(page, "a.toml", "Model = 'y = x'\n[Inputs.x]\nValue = 1 # Monday\nexpanded = 0.2\nP = 0.95\ndof = 5");
  for (const [name, text] of [
    ["p, from 0 to 1 of x", "0.99"],
    ["Degrees of freedom of x", "12"],
    ["Value of x", "3"],
  ]) {
    await field(page, name).clear();
    await page.keyboard.type(text);
  }
  assert.deepEqual({ ...parse(await source(page)).inputs.x }, { value: 3, expanded: 0.2, p: 0.99, dof: 12 });
  assert.match(await source(page), /# Monday/);
});

test("grouped readings stay whole, and only a unit may follow a value", async (t) => {
  const page = await start(t, "y = x");
  for (const [text, stored] of [
    ["5 ± 0.2", "5 ± 0.2"],
    ["1/3", "1/3"],
    ["2.4z5", "2.4z5"],
    ["1.5 mm", 1.5],
  ]) {
    await field(page, "Value of x").fill(text);
    await page.keyboard.press("Tab");
    assert.equal(parse(await source(page)).inputs.x.value, stored);
  }
  await field(page, "What I know of x").selectOption("readings");
  for (const [text, readings] of [
    ["1 000,5  1 234,7", [1000.5, 1234.7]],
    ["1.234,5\t1.234,7", [1234.5, 1234.7]],
    ["1\u00a0000,5 1\u00a0000,7", [1000.5, 1000.7]],
    ["1 000,5 1 000,7", ["1 000,5 1 000,7"]],
    ["100 200\n300 400", [100, 200, 300, 400]],
    ["100,200,300", [100, 200, 300]],
    ["2,5, 3,5", [2.5, 3.5]],
  ]) {
    await field(page, "Readings of x").fill(text);
    assert.deepEqual(parse(await source(page)).inputs.x.readings, readings);
  }
});

test("an output keeps its unit while its line is typed again, and a new line is an output", async (t) => {
  const page = await open(t);
  await openExample(page, /pendulum/);
  await field(page, EQUATIONS).selectText();
  await page.keyboard.type("g = 4*pi^2*L/T^2\nw = 2*pi/T");
  await page.keyboard.press("ControlOrMeta+Home");
  await page.keyboard.press("Delete");
  await page.keyboard.type("G");
  await shown(page, "G = (9.808 ± 0.035) m/s²");
  await shown(page, "w = (3.1396 ± 0.0046)");
});

test("renaming, in the formula or in the row, loses nothing", async (t) => {
  const page = await open(t);
  await openExample(page, /pendulum/);
  await field(page, EQUATIONS).fill("G = 4 * pi^2 * L / T^2");
  await field(page, EQUATIONS).fill("G = 4 * pi^2 * l / T^2");
  await press(page, "Rename L to l");
  await press(page, "More: T");
  await field(page, "Name of T").fill("τ");
  await page.keyboard.press("Enter");
  await shown(page, "G = (9.808 ± 0.035) m/s²");
  await press(page, "Source");
  const text = await field(page, "Model file").inputValue();
  assert.match(text, /#: teaches = /);
  const { model, inputs, outputs } = parse(text);
  assert.deepEqual([model, Object.keys(inputs), outputs.G.unit], ["G = 4 * pi^2 * l / τ^2", ["l", "τ"], "m/s²"]);
});

test("a fault is named at its field, and what was typed stays", async (t) => {
  const page = await open(t);
  for (const [name, wrong, message] of [
    [EQUATIONS, "t_X = (t_S + δt_A", "Line 1, column 7: This ( is never closed"],
    [EQUATIONS, "t_X = t_S + δt_A^2/δt_D", "divides by zero"],
    ["u of δt_S", "-1", "u must be a number that is not negative"],
    ["Value of t_S", "<img src=x>", "Found: “<img src=x>”"],
  ]) {
    const right = await field(page, name).inputValue();
    await field(page, name).fill(wrong);
    await shown(page, message);
    assert.deepEqual(
      [await field(page, name).inputValue(), await field(page, name).getAttribute("aria-invalid")],
      [wrong, "true"],
    );
    await field(page, name).fill(right);
    await page.getByText("This result is of an earlier model").waitFor({ state: "detached" });
    await shown(page, CALIBRATOR);
  }
});

test("readings with no formula give a result", async (t) => {
  const page = await open(t);
  await paste(page, page.getByRole("heading", { name: "Measurand" }), "m (g)\n10\n12\n14");
  await press(page, "Open as a new model");
  // 4.303 · 2/√3
  await shown(page, "m = (12.0 ± 5.0) g");
});

test("a dropped workbook is previewed, corrected and evaluated", async (t) => {
  const page = await open(t);
  await shown(page, CALIBRATOR);
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const own = new DataTransfer();
      own.items.add(new File([new Uint8Array(bytes)], "readings.xlsx"));
      return own;
    },
    [...sample("files/readings.xlsx")],
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await shown(page.getByRole("dialog"), "2.447");
  await field(page, "Sheet").selectOption({ label: "More" });
  await field(page, "m [g]").waitFor();
  await field(page, "Sheet").selectOption({ label: "Data" });
  await field(page, "t (s)").selectOption("ignored");
  await field(page, "Name of quantity 2").waitFor({ state: "detached" });
  await press(page, "Open as a new model");
  // 3.182 · √(275e-6 / 12)
  await shown(page, "U = (2.436 ± 0.015) V");
});

test("the decimal sign can be corrected, and a failed import leaves the model alone", async (t) => {
  const page = await open(t);
  await shown(page, CALIBRATOR);
  const before = await source(page);
  for (const [content, message] of [
    ["U\n2.4\n2.4z5\n2.5", "row 3, column 1, “2.4z5”"],
    ["format = 2\nmodel = 'y = 1'", "has format 2"],
  ]) {
    await openFile(page, "file", content);
    await shown(page, message);
    await press(page, "Cancel");
    assert.equal(await source(page), before);
  }
  await openFile(page, "a.txt", "5,048\n5,050");
  await shown(page, "read with a decimal comma");
  await field(page, "Decimal sign").selectOption("point");
  await page.getByText("read with a decimal comma").waitFor({ state: "detached" });
  await press(page, "Open as a new model");
  await shown(page, "x = 5049 ± 13");
});

test("a saved file opens again", async (t) => {
  const page = await open(t);
  await field(page, "Title").fill("Piec żarowy");
  const file = await saved(page, () => press(page, "Save"));
  await press(page, "New");
  await openFile(page, "a.toml", file);
  await shown(page, CALIBRATOR);
  assert.equal(await field(page, "Title").inputValue(), "Piec żarowy");
});
