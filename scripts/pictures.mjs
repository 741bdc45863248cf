// Makes the README's screenshot and the app's icon from the built site.
import { join } from "node:path";
import { chromium } from "playwright-core";
import { chromiumPath } from "./lib/browsers.mjs";
import { serve } from "./lib/server.mjs";
import { root } from "./lib/system.mjs";

const [site, browser] = [await serve(join(root, "dist")), await chromium.launch({ executablePath: chromiumPath() })];
const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, locale: "en" });
await page.goto(site.url);
await page.getByText("seed 4711").waitFor();
await page.screenshot({ path: join(root, "docs/screenshot.png") });
await page.setViewportSize({ width: 512, height: 512 });
await page.goto(`${site.url}icon.svg`);
await page.screenshot({ path: join(root, "www/static/icon.png"), omitBackground: true });
await browser.close();
site.close();
