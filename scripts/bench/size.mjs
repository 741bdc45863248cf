// Typing in a large model, and how time and memory grow with the size of a file.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { chromiumPath } from "../lib/browsers.mjs";
import { serve } from "../lib/server.mjs";
import { root, run } from "../lib/system.mjs";

/** @param {number} count @param {(index: number) => string} each @param {string} [between] @returns {string} */
const many = (count, each, between = "\n") => Array.from({ length: count }, (_, index) => each(index)).join(between);
/** @param {number} count @returns {string} */
const sum = (count) =>
  `model = "y = ${many(count, (i) => `x${i}`, " + ")}"\n${many(count, (i) => `[inputs.x${i}]\nvalue = 9\nu = 0.1\ndistribution = "${i % 2 ? "normal" : "rectangular"}"`)}`;

const [site, browser] = [await serve(join(root, "dist")), await chromium.launch({ executablePath: chromiumPath() })];
for (const count of [20, 200]) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, locale: "en", serviceWorkers: "block" });
  await page.goto(site.url);
  await page.locator("measurand-calculator").evaluate((own, model) => void Object.assign(own, { model }), sum(count));
  await page.getByText(`y = ${9 * count}.`).waitFor();
  await page.getByText("trials, seed").waitFor();
  for (const [name, text] of Object.entries({
    "Value of x7": "1234567890123",
    "Equations, one a line": " + x1*x2 - 2*x3",
  })) {
    const field = await page.getByLabel(name, { exact: true }).elementHandle();
    await field?.press("ControlOrMeta+End");
    const watch = await page.evaluateHandle(() => {
      const own = { last: performance.now(), stall: 0 };
      setInterval(
        () => ([own.stall, own.last] = [Math.max(own.stall, performance.now() - own.last), performance.now()]),
        4,
      );
      return own;
    });
    await page.keyboard.type(text, { delay: 150 });
    await page.waitForTimeout(1000);
    console.log(
      `${count} inputs, typing in “${name}”: longest stall ${await watch.evaluate((own) => own.stall.toFixed(0))} ms`,
    );
  }
  await page.close();
}
await browser.close();
site.close();

run("cargo", ["build", "--quiet", "--locked", "--release"]);
/** @type {[string, number, (size: number) => string][]} */
const JOBS = [
  ["inputs", 500, sum],
  [
    "rows of a budget",
    500,
    (size) => `Quantity;Standard uncertainty;Distribution\n${many(size, (i) => `x${i};0,1;rectangular`)}`,
  ],
  ["readings", 100_000, (size) => `n;U [V]\n${many(size, (i) => `${i + 1};2,${(i * 7919) % 1000}1`)}`],
  [
    "equations",
    40,
    (size) =>
      `model = """\n${many(size, (i) => `x${i + 1} = (x${i} + x${i}*x${i})/2`)}"""\ninputs.x0 = { value = 1, u = 1e-9 }`,
  ],
];
/** Milliseconds, and peak megabytes where GNU time is there. @param {string} input @returns {[number, number, string]} */
function evaluate(input) {
  const [command = "", ...args] = [
    ...(existsSync("/usr/bin/time") ? ["/usr/bin/time", "-f", "%M"] : []),
    join(root, "target/release/measurand"),
    "eval",
    "-",
    "--json",
  ];
  const start = performance.now();
  const { stderr, status } = spawnSync(command, args, { input, encoding: "utf8", maxBuffer: 2 ** 28 });
  return [
    Math.round(performance.now() - start),
    Math.round(Number(stderr.trim().split("\n").at(-1) || NaN) / 1000),
    status ? "refused" : "evaluated",
  ];
}
for (const [name, size, make] of JOBS)
  for (const own of [size / 10, size, size * 11])
    console.log(`${own} ${name}: %d ms, %d MB, %s`, ...evaluate(make(own)));
