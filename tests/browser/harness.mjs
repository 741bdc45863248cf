// The built site under a sub-path, in the system's Chromium.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after } from "node:test";
import { chromium } from "playwright-core";
import { chromiumPath } from "../../scripts/lib/browsers.mjs";
import { serve } from "../../scripts/lib/server.mjs";
import { root } from "../../scripts/lib/system.mjs";

export const site = await serve(join(root, "dist"), { base: "/course/lab/" });
const browser = await chromium.launch({ executablePath: chromiumPath() });
after(async () => {
  await browser.close();
  site.close();
});

export const examplePath = (name) => join(root, "examples", `${name}.toml`);
export const example = (name) => readFileSync(examplePath(name), "utf8");

/** Opens the page, and fails the test on an uncaught error or on a request that leaves the site. */
export async function open(test, prepare = () => {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  const faults = [];
  page.on("pageerror", (error) => faults.push(String(error)));
  page.on("request", (request) => {
    if (![site.url, "blob:", "data:"].some((start) => request.url().startsWith(start))) faults.push(request.url());
  });
  test.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.addInitScript(() => addEventListener("result", (event) => (window.lastResult = event.detail)));
  await page.addInitScript(prepare);
  await page.goto(site.url);
  return page;
}

/** Waits for some text to be shown. */
export const shown = (within, text) => within.getByText(text).first().waitFor();
