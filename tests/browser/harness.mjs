// The built site under a sub-path, in the system's Chromium.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { chromium } from "playwright-core";
import { chromiumPath } from "../../scripts/lib/browsers.mjs";
import { serve } from "../../scripts/lib/server.mjs";
import { root } from "../../scripts/lib/system.mjs";

export const dist = join(root, "dist");
export const site = await serve(dist, { base: "/course/lab/" });
const browser = await chromium.launch({ executablePath: chromiumPath() });
after(async () => {
  await browser.close();
  site.close();
});

export const examplePath = (name) => join(root, "examples", `${name}.toml`);
export const example = (name) => readFileSync(examplePath(name), "utf8");
export const sample = (path) => readFileSync(join(root, "tests", path));
export const CALIBRATOR = "tX = (180.10 ± 0.32) °C";

export function emptyFolder(test) {
  const folder = mkdtempSync(join(tmpdir(), "measurand-"));
  test.after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Opens a page in a fresh profile, and fails the test on an uncaught error or on a request to any other host. */
export async function open(test, prepare = () => {}, { url = site.url, ...options } = {}) {
  const usual = { viewport: { width: 1280, height: 900 }, locale: "en", serviceWorkers: "block" };
  const context = await browser.newContext({
    ...usual,
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  const faults = [];
  context.on("weberror", (fault) => faults.push(String(fault.error())));
  context.on("request", (request) => {
    const own = [site.url, url.replace(/[^/]*(#.*)?$/, ""), "blob:", "data:"];
    if (!own.some((start) => request.url().startsWith(start))) faults.push(request.url());
  });
  test.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await context.addInitScript(() => addEventListener("result", (event) => (window.lastResult = event.detail)));
  await context.addInitScript(prepare);
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

/** Waits for some text to be shown. */
export const shown = (within, text) => within.getByText(text).first().waitFor();
export const field = (within, name) => within.getByLabel(name, { exact: true });
export const press = (within, name) => within.getByRole("button", { name, exact: true }).first().click();
export const view = (page, name) => page.getByRole("tab", { name }).click();
export const source = (page) => page.locator("measurand-calculator").evaluate((own) => own.model);
export const EQUATIONS = "Equations, one a line";

export async function openExample(page, title) {
  await press(page, "Examples");
  await page.getByRole("dialog").getByRole("button", { name: title }).first().click();
}

export async function paste(page, target, text) {
  await page.evaluate((own) => navigator.clipboard.writeText(own), text);
  await target.click();
  await page.keyboard.press("ControlOrMeta+v");
}

export async function openFile(page, name, content) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, "Open")]);
  await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
}

/** The bytes of the file that an action saves. */
export async function saved(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return readFileSync(await download.path());
}
