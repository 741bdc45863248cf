// Offline, as one file, and within another page.
import assert from "node:assert/strict";
import { appendFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { firefoxPath } from "../../scripts/lib/browsers.mjs";
import { serve } from "../../scripts/lib/server.mjs";
import { root } from "../../scripts/lib/system.mjs";
import {
  CALIBRATOR,
  dist,
  emptyFolder,
  EQUATIONS,
  examplePath,
  field,
  open,
  openExample,
  openFile,
  press,
  sample,
  saved,
  shown,
  site,
  view,
} from "./harness.mjs";

const PENDULUM = "g = (9.808 ± 0.035) m/s²";

async function host(t, folder) {
  const own = await serve(folder);
  t.after(own.close);
  return own;
}

async function visitOnce(t, folder) {
  const own = await host(t, folder);
  const page = await open(t, undefined, { url: own.url, serviceWorkers: "allow" });
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  return [page, own];
}

async function useEverything(page) {
  await shown(page, "seed 4711");
  await openExample(page, /pendulum/);
  await shown(page, PENDULUM);
  await openFile(page, "a.xlsx", sample("files/budget.xlsx"));
  await press(page, "Open as a new model");
  await shown(page, "y = (100.0 ± 9.8) g");
  await press(page, "Help");
  const [manual] = await Promise.all([
    page.waitForEvent("popup"),
    page.getByRole("link", { name: "Read the manual" }).click(),
  ]);
  await shown(manual, "A first evaluation");
  await press(page, "Close");
  await field(page, "Language").selectOption("hr");
  await shown(page, "y = (100,0 ± 9,8) g");
}

test("after one visit everything works with the server gone, and it can be installed", async (t) => {
  const [page, server] = await visitOnce(t, dist);
  const { installabilityErrors } = await (
    await page.context().newCDPSession(page)
  ).send("Page.getInstallabilityErrors");
  assert.deepEqual(
    installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito"),
    [],
  );
  server.close();
  await page.reload();
  await useEverything(page);
});

test("an update waits for the user, and one that is half uploaded is not taken", async (t) => {
  const folder = emptyFolder(t);
  cpSync(dist, folder, { recursive: true });
  const [page] = await visitOnce(t, folder);
  await field(page, "Title").fill("My work");
  const edit = (name, change) => writeFileSync(join(folder, name), change(readFileSync(join(folder, name), "utf8")));
  const update = () =>
    page.evaluate(async () => {
      const { installing } = await (await navigator.serviceWorker.ready).update();
      await new Promise((resolve) => (installing.onstatechange = resolve));
      return installing.state;
    });
  edit("index.html", (text) => text.replace("<main>", "<main id='newer'>"));
  edit("service-worker.js", (text) =>
    text.replaceAll(/[\w+/]{43}=/g, (hash, at) => (text[at - 1] === "-" ? hash : "newer")),
  );
  appendFileSync(join(folder, "measurand.js"), "//");
  assert.equal(await update(), "redundant");
  cpSync(join(dist, "measurand.js"), join(folder, "measurand.js"));
  assert.equal(await update(), "installed");
  await page.reload();
  await shown(page, "A new version is ready");
  assert.equal(await page.locator("#newer").count(), 0);
  await press(page, "Reload");
  await page.locator("#newer").waitFor();
  assert.equal(await field(page, "Title").inputValue(), "My work");
});

test("the single file, as the page offers it, runs alone in Chromium and in Firefox", async (t) => {
  const [giver, file] = [await open(t), join(emptyFolder(t), "measurand.html")];
  await press(giver, "Help");
  writeFileSync(file, await saved(giver, () => giver.getByRole("link", { name: "as one file" }).click()));
  await useEverything(await open(t, undefined, { url: pathToFileURL(file).href }));

  const firefox = await puppeteer.launch({ browser: "firefox", executablePath: firefoxPath() });
  t.after(() => firefox.close());
  const page = await firefox.newPage();
  await page.goto(pathToFileURL(file).href);
  const has = (selector, text) =>
    page.waitForFunction(
      (tag, words) => document.querySelector(tag)?.shadowRoot.textContent.includes(words),
      {},
      selector,
      text,
    );
  await has("measurand-calculator", "seed 4711");
  await page.evaluate(() =>
    [...document.querySelector("measurand-bar").shadowRoot.querySelectorAll("button")]
      .find((own) => own.textContent.trim() === "Report")
      .click(),
  );
  await page.waitForFunction(() =>
    document.querySelector("measurand-bar").shadowRoot.querySelector("iframe")?.srcdoc.includes("(180.10 ± 0.32) °C"),
  );
});

test("the sample course page works on a second origin, under the documented policy", async (t) => {
  const folder = emptyFolder(t);
  const [, policy] = /```text\n(default-src[^`]+)\n```/.exec(readFileSync(join(root, "docs/embedding.md"), "utf8"));
  const own = `<meta http-equiv="Content-Security-Policy" content="${policy}; style-src 'self'"><link rel="stylesheet" href="host.css">`;
  const course = readFileSync(join(root, "docs/course.html"), "utf8").replace("<title>", `${own}<title>`);
  writeFileSync(
    join(folder, "index.html"),
    course
      .replaceAll("https://example.org/measurand/", site.url)
      .replaceAll("https://example.org", new URL(site.url).origin),
  );
  writeFileSync(join(folder, "host.css"), "* { color: red !important; letter-spacing: 9px } input { display: none }");
  cpSync(examplePath("pendulum"), join(folder, "pendulum.toml"));
  const { url } = await host(t, folder);
  const count = () => {
    const post = Worker.prototype.postMessage;
    Object.assign(window, { modules: new Set(), refused: [] });
    Worker.prototype.postMessage = function (message) {
      if (message.module) window.modules.add(message.module);
      post.call(this, message);
    };
    addEventListener("securitypolicyviolation", (event) => window.refused.push(event.violatedDirective));
  };
  const page = await open(t, count, { url: `${url}#part-2`, serviceWorkers: "allow" });
  const [first, second] = await page.locator("measurand-calculator").all();
  await shown(first, PENDULUM);
  await shown(second, "R = (50,0 ± 1,1) Ω");
  assert.deepEqual(await first.getByRole("tab").allInnerTexts(), ["Budget", "Working"]);
  assert.deepEqual(
    await Promise.all([EQUATIONS, "Value of L", "Readings of T"].map((name) => field(first, name).isEditable())),
    [false, false, true],
  );
  await field(first, "Readings of T").fill("1 1 1");
  await shown(first, /g = \(39\.28/);
  await shown(second, "R = (50,0 ± 1,1) Ω");
  const style = (own) =>
    own
      .locator(".statement")
      .evaluate((element) => `${getComputedStyle(element).color} ${getComputedStyle(element).letterSpacing}`);
  assert.deepEqual([await style(first), await style(second)], ["rgb(27, 33, 39) normal", "rgb(230, 233, 237) normal"]);
  await press(first, "Source");
  assert.equal(await field(first, "Model file").isEditable(), false);
  const traces = await page.evaluate(async () => [
    location.hash,
    localStorage.length,
    (await navigator.serviceWorker.getRegistrations()).length,
    window.modules.size,
    window.refused,
  ]);
  assert.deepEqual(traces, ["#part-2", 0, 0, 1, []]);
});

test("both snippets that the page writes work, and the iframe reports to its host", async (t) => {
  const teacher = await open(t);
  await field(teacher, "Title").fill("</pre></script><img src=x> &amp;");
  await press(teacher, "Share");
  await teacher.getByText("Put it in a course page").click();
  await teacher.getByRole("dialog").getByLabel("tS", { exact: true }).check();
  const snippets = await Promise.all(
    [/With a script/, /With an iframe/].map((name) => teacher.getByLabel(name).inputValue()),
  );
  const folder = emptyFolder(t);
  const early = `<measurand-calculator id="early"></measurand-calculator><script>early.model = { inputs: { z: { value: 5, u: 1 } } }</script>`;
  writeFileSync(
    join(folder, "index.html"),
    `<!doctype html><link rel="icon" href="data:,">${snippets.join("")}${early}`,
  );
  const listen = () => addEventListener("message", ({ data }) => (window[data.type] = data));
  const page = await open(t, listen, { url: (await host(t, folder)).url });
  await shown(page.locator("#early"), "z = 5.0 ± 2.0");
  for (const own of [page.locator("measurand-calculator").first(), page.frameLocator("iframe")]) {
    await shown(own, CALIBRATOR);
    assert.equal(await field(own, "Title").inputValue(), "</pre></script><img src=x> &amp;");
    assert.equal(await field(own, "Value of t_S").isEditable(), false);
  }
  await view(page.frameLocator("iframe"), "Methods");
  await page.waitForFunction(
    () => window["measurand:result"]?.result.run.seed === 4711 && window["measurand:height"].height > 1000,
  );
});
