// Times the built page in Chromium, interleaved with its peers, and prints medians and ratios.
import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";
import { chromiumPath } from "../lib/browsers.mjs";
import { serve } from "../lib/server.mjs";
import { cache, fail, root, run, windows } from "../lib/system.mjs";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {typeof import("../../www/measurand")} Measurand */

const ROUNDS = 11;
/** @param {number[]} values @returns {number} */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
/** @param {number} x @returns {number} */
const round = (x) => Number(x.toPrecision(3));
/** @param {string} name @returns {string} */
const example = (name) => readFileSync(join(root, "examples", `${name}.toml`), "utf8");
/** @param {string} model @param {number} trials @returns {string} */
const withTrials = (model, trials) => model.replace("[settings]", `[settings]\ntrials = ${trials}`);

/** A model of normal, rectangular, triangular and t inputs in turn. @param {number} count @returns {string} */
function ordinary(count) {
  const shapes = ["", ', distribution = "rectangular"', ', distribution = "triangular"', ", dof = 9"];
  const names = Array.from({ length: count }, (_, i) => `x${i}`);
  const inputs = names.map((name, i) => `inputs.${name} = { value = 9, u = ${0.1 + i / count / 10}${shapes[i % 4]} }`);
  return `model = "y = 0.1*x0*${names.slice(1).join(" + ")}"\n${inputs.join("\n")}`;
}

const python = join(cache, "peers", windows ? "Scripts/python.exe" : "bin/python");
if (!existsSync(python)) run(windows ? "python" : "python3", ["-m", "venv", join(cache, "peers")]);
run(python, ["-m", "pip", "install", "-q", "-r", "scripts/bench/requirements.txt"]);
const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined, OPENBLAS_NUM_THREADS: "1" };
const peers = spawn(python, [join(root, "scripts/bench/peers.py")], { env, stdio: ["pipe", "pipe", "inherit"] });
const answers = createInterface(peers.stdout)[Symbol.asyncIterator]();

/** @param {string} peer @param {string} model @returns {Promise<number[]>} milliseconds, and u */
async function ask(peer, model) {
  peers.stdin.write(`${peer} ${model}\n`);
  return String((await answers.next()).value ?? fail(`${peer} failed on ${model}.`))
    .split(" ")
    .map(Number);
}
await ask("NumPy", "mass");

const site = await serve(root);

/** Runs `work` on an empty page of a fresh browser. `peak` is the renderers' greatest resident size so far, in MB.
 * @param {(page: Page, peak: () => Promise<number>) => Promise<void>} work @returns {Promise<void>} */
async function inBrowser(work) {
  const browser = await chromium.launch({ executablePath: chromiumPath() });
  const page = await browser.newPage();
  await page.route(site.url, (route) => route.fulfill({ contentType: "text/html", body: "" }), { times: 1 });
  await page.goto(site.url);
  await work(page, async () => {
    const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
    const files = processInfo.filter(({ type }) => type === "renderer").map(({ id }) => `/proc/${id}/status`);
    return files.reduce(
      (sum, file) =>
        sum + (existsSync(file) ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync(file, "utf8"))?.[1]) / 1000 : NaN),
      0,
    );
  });
  await browser.close();
}

/** One call, from the import on, with the longest gap between the page's timers where `watch` is set.
 * @param {Page} page @param {string} model @param {{ workers?: number, only?: "guf", watch?: boolean }} [options]
 * @returns {Promise<{ ms: number, u: number, stall: number }>} */
function time(page, model, options = {}) {
  return page.evaluate(
    async ({ address, model, options }) => {
      const start = performance.now();
      let [last, stall] = [start, 0];
      const tick = () => ([stall, last] = [Math.max(stall, performance.now() - last), performance.now()]);
      const timer = setInterval(tick, options.watch ? 4 : 1e6);
      const { evaluate, guf } = /** @type {Measurand} */ (await import(address));
      const result = await (options.only ? guf(model) : evaluate(model, options));
      clearInterval(timer);
      tick();
      return { ms: last - start, u: result.outputs[0]?.mcm?.u ?? NaN, stall };
    },
    { address: `${site.url}dist/measurand.js`, model, options },
  );
}

/** @param {Parameters<typeof time>} call @returns {Promise<number>} */
async function typical(...call) {
  const times = [];
  for (let i = 0; i < ROUNDS; i++) times.push((await time(...call)).ms);
  return round(median(times));
}

/** The draws of 10⁶ trials alone, on one thread. @param {Page} page @param {string} model @returns {Promise<number>} */
function floor(page, model) {
  return page.evaluate(
    async ({ address, model }) => {
      const core = /** @type {typeof import("../../build/wasm/engine/measurand.js")} */ (await import(`${address}.js`));
      await core.default({ module_or_path: `${address}_bg.wasm` });
      const start = performance.now();
      core.drawOnly(model, 1e6);
      return performance.now() - start;
    },
    { address: `${site.url}build/wasm/engine/measurand`, model },
  );
}

console.log(`${cpus()[0]?.model}, ${cpus().length} cores. Medians of ${ROUNDS} (Suncal: 3), in ms.`);
await inBrowser(async (page) => {
  console.log(`Cold first result: ${round((await time(page, example("calibrator"))).ms)}`);
  /** @type {Record<string, Record<string, number>>} */
  const table = {};
  let product = 1;
  for (const name of ["calibrator", "mass", "gauge-block", "polar-near-origin"]) {
    for (let i = 0; i < 3; i++) await typical(page, example(name));
    /** @type {Record<string, number[]>} */
    const times = { ours: [], "one worker": [], draws: [], NumPy: [], MetroloPy: [], Suncal: [] };
    for (let i = 0; i < ROUNDS; i++) {
      const ours = await time(page, example(name));
      times.ours?.push(ours.ms);
      times["one worker"]?.push((await time(page, example(name), { workers: 1 })).ms);
      times.draws?.push(await floor(page, example(name)));
      for (const peer of i < 3 ? ["NumPy", "MetroloPy", "Suncal"] : ["NumPy", "MetroloPy"]) {
        const [ms = NaN, u = NaN] = await ask(peer, name);
        if (!(Math.abs(u / ours.u - 1) < 0.02)) fail(`${peer} gives u = ${u} for ${name}, and we give ${ours.u}.`);
        times[peer]?.push(ms);
      }
    }
    const ratio = median(times.NumPy ?? []) / median(times.ours ?? []);
    const medians = Object.entries(times).map(([who, own]) => [who, round(median(own))]);
    table[name] = { ...Object.fromEntries(medians), "NumPy / ours": round(ratio) };
    product *= ratio;
  }
  console.table(table);
  console.log(`Geometric mean against NumPy: ${round(product ** (1 / 4))}`);
  peers.stdin.end();

  const calibrator = example("calibrator");
  console.log(
    `10⁶ and 10⁷ trials: ${await typical(page, calibrator)}, ${await typical(page, withTrials(calibrator, 1e7))}`,
  );
  console.log(`20 and 200 inputs: ${await typical(page, ordinary(20))}, ${await typical(page, ordinary(200))}`);
  console.log(
    `All but Monte Carlo, convolution included, for 20 inputs: ${await typical(page, ordinary(20), { only: "guf" })}`,
  );
  const cancelling = await page.evaluate(
    async ({ address, model }) => {
      const { evaluate, guf } = /** @type {Measurand} */ (await import(address));
      const control = new AbortController();
      const running = evaluate(model, { signal: control.signal }).catch(() => undefined);
      await new Promise((resolve) => setTimeout(resolve, 60));
      const start = performance.now();
      control.abort();
      await running;
      await guf("inputs.x = { value = 1 }");
      return performance.now() - start;
    },
    { address: `${site.url}dist/measurand.js`, model: `${ordinary(200)}\nsettings.trials = 1e7` },
  );
  console.log(`From cancelling 10⁷ trials to the next answer: ${round(cancelling)}`);
});

const large = {
  "10⁷ trials of the calibrator": withTrials(example("calibrator"), 1e7),
  "Ten temperatures": example("ten-temperatures"),
};
for (const [name, model] of Object.entries(large)) {
  await inBrowser(async (page, peak) => {
    const empty = await peak();
    await typical(page, withTrials(example("calibrator"), 2e4));
    const warm = await peak();
    const { ms, stall } = await time(page, model, { watch: true });
    const memory = `${round((await peak()) - warm)} MB over the warm engine, which takes ${round(warm - empty)} MB`;
    console.log(`${name}, first run: ${round(ms)}; longest stall ${round(stall)}; ${memory}`);
  });
}
site.close();
