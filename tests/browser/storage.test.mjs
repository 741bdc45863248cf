// Autosave and links, with the frozen samples of their formats.
import assert from "node:assert/strict";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { CALIBRATOR, EQUATIONS, field, open, press, sample, shown, site, source } from "./harness.mjs";

const titled = (page, title) => page.waitForFunction((own) => document.title.startsWith(own), title);
const stored = (page) => page.evaluate(() => ({ ...localStorage }));

test("two tabs do not overwrite each other, and both outlive their tabs", async (t) => {
  const first = await open(t);
  await field(first, "Title").fill("First");
  const second = await first.context().newPage();
  await second.goto(site.url);
  await titled(second, "First");
  await field(second, "Title").fill("Second");
  await field(first, "Title").fill("First again");
  for (const [page, title] of [
    [first, "First again"],
    [second, "Second"],
  ]) {
    await page.reload();
    await titled(page, title);
  }
  await press(second, "My models");
  await shown(second.getByRole("dialog"), "First again");
  assert.deepEqual(await second.getByRole("dialog").locator("b").allTextContents(), ["First again", "Second"]);
});

test("with storage denied or full the page works, and says so", async (t) => {
  const deny = () =>
    ["localStorage", "sessionStorage"].forEach((name) =>
      Object.defineProperty(window, name, {
        get: () => {
          throw new DOMException("", "SecurityError");
        },
      }),
    );
  const fill = () =>
    (Storage.prototype.setItem = () => {
      throw new DOMException("", "QuotaExceededError");
    });
  for (const [prepare, message] of [
    [deny, "does not let the page keep"],
    [fill, "storage is full"],
  ]) {
    const page = await open(t, prepare);
    await field(page, "Value of t_S").fill("20");
    await shown(page, "tX = (20.00 ± 0.32) °C");
    await shown(page, message);
  }
});

test("storage of version 1 opens whole", async (t) => {
  const { localStorage: lasting, sessionStorage: own } = JSON.parse(sample("formats/storage-1.json"));
  const page = await open(
    t,
    `if (location.host) Object.assign(localStorage, ${JSON.stringify(lasting)}), Object.assign(sessionStorage, ${JSON.stringify(own)})`,
  );
  await shown(page, "y = 6,0 ± 2,0");
  assert.equal(await page.locator("html").getAttribute("class"), "dark");
  await page.locator(".input select").first().selectOption("limits");
  await shown(page, "y = 6,0 ± 3,4");
  for (let step = 0; step < 2; step++) await page.keyboard.press("ControlOrMeta+z");
  await shown(page, "y = 4,0 ± 2,0");
});

test("storage of a newer version is left untouched", async (t) => {
  const newer = JSON.stringify({ version: 2, source: "?" });
  const page = await open(
    t,
    `if (location.host) localStorage["measurand:model:a"] = localStorage["measurand:preferences"] = '${newer}'`,
  );
  await shown(page, "stored by a newer version");
  await field(page, "Title").fill("Mine");
  await field(page, "Theme").selectOption("dark");
  const now = await stored(page);
  assert.deepEqual([now["measurand:model:a"], now["measurand:preferences"]], [newer, newer]);
});

test("a link gives the same digits, and keeps the reader's own work", async (t) => {
  const writer = await open(t);
  await press(writer, "New");
  await field(writer, EQUATIONS).fill("ρ = x^2");
  await field(writer, "Value of x").fill("1.0(3)");
  await writer.waitForFunction(() => window.lastResult?.outputs[0].name === "ρ");
  await press(writer, "Share");
  const link = await field(writer, "Link").inputValue();

  const reader = await open(t);
  await field(reader, "Title").fill("My own");
  const before = await stored(reader);
  await reader.goto("about:blank");
  await reader.goto(link);
  await reader.waitForFunction(() => window.lastResult?.outputs[0].name === "ρ");
  const [theirs, ours] = await Promise.all(
    [writer, reader].map((page) => page.evaluate(() => window.lastResult.outputs)),
  );
  assert.deepEqual(ours, theirs);
  assert.deepEqual(await stored(reader), before);
  await press(reader, "Undo");
  await titled(reader, "My own");
});

test("a link of version 1 opens; one that is cut off, too large or newer is refused", async (t) => {
  const fragment = String(sample("formats/link-1.txt")).trim();
  const page = await open(t, undefined, { url: site.url + fragment });
  await page.waitForFunction(() => window.lastResult);
  assert.equal(await source(page), String(sample("formats/model-1.toml")));
  const bomb = deflateSync(Buffer.alloc(20_000_001, " ")).toString("base64url");
  const other = await open(t);
  await shown(other, CALIBRATOR);
  for (const [wrong, message] of [
    [fragment.slice(0, -4), "cut off"],
    [`#model=1.${bomb}`, "too large"],
    ["#model=2.abc", "newer version"],
  ]) {
    await other.goto(site.url + wrong);
    await shown(other, message);
    await shown(other, CALIBRATOR);
  }
});
