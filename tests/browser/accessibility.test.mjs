import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { EQUATIONS, example, field, open, openFile, press, sample, shown, view } from "./harness.mjs";

async function check(page, name) {
  await page
    .locator(".stale, .waiting")
    .first()
    .waitFor({ state: "detached", timeout: name === "fault" ? 1 : 30_000 })
    .catch(() => {});
  const [faults, isWide] = await page.evaluate(async () => {
    await Promise.allSettled(
      document
        .querySelector("measurand-calculator")
        .shadowRoot.getAnimations()
        .map((own) => own.finished),
    );
    const { violations } = await window.axe.run({
      iframes: false,
      runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"],
    });
    const dialogs = [...document.querySelectorAll("measurand-bar, measurand-calculator")].flatMap(
      (own) => own.shadowRoot.querySelector("dialog") ?? [],
    );
    return [
      violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
      [document.documentElement, ...dialogs].some((own) => own.scrollWidth > own.clientWidth),
    ];
  });
  assert.deepEqual({ faults, isWide }, { faults: [], isWide: false }, name);
}

for (const [colorScheme, width] of ["light", "dark"].flatMap((scheme) => [1280, 360].map((own) => [scheme, own]))) {
  test(`no view breaks WCAG 2.1 AA or scrolls sideways, ${colorScheme} at ${width} px`, async (t) => {
    const page = await open(t, axe.source, { colorScheme, viewport: { width, height: 800 } });
    await shown(page, "seed 4711");
    await press(page, "More: t_S");
    await press(page, "Component: t_S");
    await field(page, "Step of t_S (1)").fill("0.01");
    await page.getByText("More settings").click();
    for (const [name, ready] of [
      ["Budget", "Copy table"],
      ["Distribution", "Convergence"],
      ["Methods", "Each k holds"],
      ["Working", "Contributions"],
    ]) {
      await view(page, name);
      await shown(page.getByRole("tabpanel"), ready);
      await check(page, name);
    }
    await page.locator("measurand-calculator").evaluate((own, text) => (own.model = text), example("impedance"));
    await view(page, "Joint");
    await shown(page, "Across");
    await check(page, "Joint");
    for (const [name, ready] of [
      ["Examples", "pendulum"],
      ["My models", "Temperature block"],
      ["Share", "Put it in"],
      ["Report", "Level"],
      ["Self-check", "Every published"],
      ["Help", "Read the manual"],
    ].filter(([name]) => name !== "Self-check" || width === 360)) {
      await press(page, name);
      await shown(page.getByRole("dialog"), ready);
      if (name === "Share") await page.getByText(ready).click();
      await check(page, name);
      await page.keyboard.press("Escape");
    }
    await openFile(page, "budget.csv", sample("files/budget-ukas.csv"));
    await shown(page, "A budget table was found");
    await check(page, "import");
    await press(page, "Cancel");
    await field(page, EQUATIONS).fill("R = (V");
    await shown(page, "never closed");
    await check(page, "fault");
    await press(page, "Source");
    await check(page, "fault");
  });
}

test("the keyboard reaches every control, moves between views, and comes back from a dialog", async (t) => {
  const page = await open(t);
  await shown(page, "seed 4711");
  const controls = page
    .locator(":is(button, input, select, textarea, summary):not(:disabled, [tabindex='-1'])")
    .filter({ visible: true });
  await controls.evaluateAll((all) =>
    all.forEach((own) => own.addEventListener("focus", () => (own.wasReached = true))),
  );
  for (let left = (await controls.count()) + 5; left > 0; left--) await page.keyboard.press("Tab");
  assert.deepEqual(
    await controls.evaluateAll((all) => all.filter((own) => !own.wasReached).map((own) => own.outerHTML)),
    [],
  );
  await page.getByRole("tab", { name: "Budget" }).press("ArrowLeft");
  await shown(page, "Sensitivity coefficients");
  await page.getByRole("button", { name: "Help" }).press("Enter");
  await shown(page, "Read the manual");
  await page.keyboard.press("Escape");
  assert.equal(await page.locator("button:focus").innerText(), "Help");
});
