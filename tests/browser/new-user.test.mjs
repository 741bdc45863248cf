// Four tasks through the visible controls alone, as a new user would do them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { CALIBRATOR, EQUATIONS, field, open, openExample, paste, press, shown, source, view } from "./harness.mjs";

test("a student gets g, with its working, from a formula and ten periods", async (t) => {
  const page = await open(t);
  await press(page, "New");
  await field(page, EQUATIONS).pressSequentially("g = 4*pi^2*L/T^2");
  await field(page, "What I know of T").selectOption({ label: "readings" });
  await paste(page, field(page, "Readings of T"), "1,99\r\n2,01\r\n".repeat(5));
  await field(page, "Unit of T").fill("s");
  await field(page, "Value of L").pressSequentially("1,0");
  await field(page, "Unit of L").fill("m");
  await field(page, "What I know of L").selectOption({ label: "limits" });
  await field(page, "Half-width ± of L").pressSequentially("1 mm");
  // g = π²; u(T) = 0.01/3; u_c = π²·√(1/9e4 + 1/3e6) = 0.03339; ν = 9.5; t(9) = 2.262.
  await shown(page, "g = (9.870 ± 0.076) m/s²");
  await shown(page, "n = 10, mean 2 s");
  await view(page, "Working");
  await shown(page, "Sensitivity coefficients");
  const working = await page.getByRole("tabpanel").textContent();
  for (const step of ["∂g∂T=−8·π2·LT3", "=0.03339m/s²", "k=tp(9)=2.262"]) assert.ok(working.includes(step), step);
});

test("an engineer sees why k = 1.96 is not confirmed, and adopts the exact factor", async (t) => {
  const page = await open(t);
  await press(page, "New");
  await openExample(page, /Temperature block calibrator/);
  await shown(page, /does not confirm k = 1.96: δt_A .*rectangular.* 77 % of the variance/);
  await press(page, "Use k = 1.83");
  await shown(page, "tX = (180.10 ± 0.30) °C");
  await shown(page, "k = 1.83, p = 95 %, convolution");
});

test("three pasted columns, marked simultaneous, give GUM H.2", async (t) => {
  const page = await open(t);
  await press(page, "New");
  await field(page, EQUATIONS).pressSequentially("R = V/I*cos(phi)\nX = V/I*sin(phi)\nZ = V/I");
  const rows = [
    "V [V]\tI [mA]\tphi [rad]",
    "5.007\t19.663\t1.0456",
    "4.994\t19.639\t1.0438",
    "5.005\t19.640\t1.0468",
    "4.990\t19.685\t1.0428",
    "4.999\t19.678\t1.0433",
  ];
  await paste(page, field(page, "Value of V"), rows.join("\n"));
  await page.getByLabel("taken simultaneously").check();
  await press(page, "Add to this model");
  for (const name of ["R", "X", "Z"]) await field(page, `Unit of ${name}`).fill("Ω");
  // Table H.3, with t(4) = 2.776.
  for (const result of ["R = (127.73 ± 0.20) Ω", "X = (219.85 ± 0.82) Ω", "Z = (254.26 ± 0.66) Ω"])
    await shown(page, result);
  await view(page, "Joint");
  const matrix = await page.getByRole("table", { name: "Correlation matrix, GUF" }).getByRole("cell").allTextContents();
  assert.deepEqual([matrix[1], matrix[2], matrix[5]], ["−0.588", "−0.485", "0.993"]);
});

test("a typo is marked in place, undone, and all is as it was after a reload", async (t) => {
  const page = await open(t);
  await field(page, "Half-width ± of δt_A").fill("500 mK");
  await shown(page, "tX = (180.10 ± 0.59) °C");
  const before = await source(page);
  await field(page, EQUATIONS).press("ControlOrMeta+End");
  await page.keyboard.type(" + sinn(t_S)");
  assert.equal(await page.locator("mark").first().textContent(), "sinn");
  await shown(page, "This result is of an earlier model");
  await page.getByRole("button", { name: "Write sin" }).waitFor();
  while ((await source(page)) !== before) await press(page, "Undo");
  await page.reload();
  await shown(page, "tX = (180.10 ± 0.59) °C");
  assert.equal(await source(page), before);
  await press(page, "Undo");
  await shown(page, CALIBRATOR);
});
