// The manual's JavaScript, as it is written there.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/lib/system.mjs";
import { open, site } from "./harness.mjs";

const code = (name) => /```js\n([^`]+)```/.exec(readFileSync(join(root, "docs", name), "utf8"))[1];

test("the functions print what their comments say", async (t) => {
  const [page, content] = [await open(t), code("interfaces.md")];
  const expected = [...content.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, text]) => text);
  await page.evaluate(() => (console.log = (text) => (window.printed ??= []).push(String(text))));
  await page.addScriptTag({ type: "module", content: content.replace('"measurand"', '"./measurand.js"') });
  await page.waitForFunction((count) => window.printed?.length === count, expected.length);
  assert.deepEqual(await page.evaluate(() => window.printed), expected);
});

test("the iframe's listener gives it its height", async (t) => {
  const page = await open(t);
  await page.setContent(
    `<iframe id="frame" width="1000" src="${site.url}#embed"></iframe><script>${code("embedding.md")}</script>`,
  );
  await page.waitForFunction(() => window.frame.height > 900);
  assert.ok(await page.frames()[1].evaluate(() => document.documentElement.scrollHeight <= innerHeight + 100));
});
