// Installs the npm package and the crate outside the checkout, each from a package and from a git URL, and runs the
// calibrator with each. The git URL gives the last commit.
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { build } from "vite";
import { chromiumPath } from "./lib/browsers.mjs";
import { serve } from "./lib/server.mjs";
import { fail, output, root, run } from "./lib/system.mjs";

/** EA-4/02 S11, with k = 1.96. */
const EXPECTED = "t_X = (180.10 ± 0.32) °C";
const scratch = fs.mkdtempSync(join(tmpdir(), "measurand-"));
const [repository, model] = [pathToFileURL(root).href.replace(/\/$/, ""), join(root, "examples/calibrator.toml")];
const text = JSON.stringify(fs.readFileSync(model, "utf8"));
const { version } = JSON.parse(fs.readFileSync(join(root, "package.json"), "utf8"));

/** @param {string} name @param {string | undefined} printed @returns {void} */
function check(name, printed) {
  if (!printed?.includes(EXPECTED)) fail(`${name} gave: ${printed}`);
  console.log(`✓ ${name}: ${EXPECTED}`);
}

/** @param {string} name @param {Record<string, string>} files @returns {string} */
function folder(name, files) {
  fs.mkdirSync(join(scratch, name));
  for (const [file, content] of Object.entries(files)) fs.writeFileSync(join(scratch, name, file), content);
  return join(scratch, name);
}

/** @param {string} name @param {string} specifier @returns {Promise<void>} */
async function npmFrom(name, specifier) {
  const program = `import { evaluate, guf, pnFactor, pnTable } from "measurand";
    const [whole, first] = [await evaluate(${text}), await guf(${text})];
    const isSound = whole.run.trials === 1e6 && !first.outputs[0].mcm && (await pnTable()).length === 32 && (await pnFactor(0)) > 1.959;
    console.log(isSound && whole.outputs[0].statement.result);`;
  const page = '<script type="module" src="main.js"></script>';
  const cwd = folder(name, {
    "package.json": '{ "type": "module" }',
    "main.js": program,
    "typed.ts": program,
    "index.html": page,
  });
  run("npm", ["install", "--no-audit", "--no-fund", specifier], { cwd });
  check(`${name}, in Node`, output(process.execPath, ["main.js"], { cwd, timeout: 60_000 }));
  const strictly = "--noEmit --strict --module nodenext --target es2022 typed.ts".split(" ");
  run(process.execPath, [join(root, "node_modules/typescript/bin/tsc"), ...strictly], { cwd });

  await build({ root: cwd, logLevel: "error", build: { target: "es2022" } });
  const [site, browser] = [await serve(join(cwd, "dist")), await chromium.launch({ executablePath: chromiumPath() })];
  const tab = await browser.newPage();
  const [printed] = await Promise.all([tab.waitForEvent("console", (own) => own.type() === "log"), tab.goto(site.url)]);
  check(`${name}, bundled`, printed.text());
  await browser.close();
  site.close();
}

/** @param {string} name @param {string[]} from @param {string} dependency @returns {void} */
function cargoFrom(name, from, dependency) {
  const cwd = folder(name, {
    "Cargo.toml": `package = { name = "user", edition = "2024" }\nbin = [{ name = "user", path = "main.rs" }]\ndependencies.measurand = { ${dependency}, default-features = false }`,
    "main.rs": `fn main() { println!("{}", measurand::evaluate(${text}, &Default::default()).unwrap().outputs[0].statement.result) }`,
  });
  const options = { cwd, env: { ...process.env, CARGO_TARGET_DIR: join(scratch, "target") } };
  run("cargo", ["install", "--quiet", "--debug", "--root", cwd, ...from], options);
  check(`${name}, the command`, output(join(cwd, "bin/measurand"), ["eval", model]));
  check(`${name}, the library`, output("cargo", ["run", "--quiet"], options));
}

run("npm", ["pack", "--pack-destination", scratch]);
await npmFrom("npm-package", join(scratch, `measurand-${version}.tgz`));
await npmFrom("npm-git", `git+${repository}`);

run("cargo", ["package", "--quiet", "--allow-dirty", "--no-verify", "--target-dir", scratch]);
run("tar", ["-xzf", `package/measurand-${version}.crate`], { cwd: scratch });
const unpacked = join(scratch, `measurand-${version}`);
cargoFrom("crate-package", ["--path", unpacked], `path = ${JSON.stringify(unpacked)}`);
cargoFrom("crate-git", ["--git", repository, "measurand"], `git = "${repository}"`);
fs.rmSync(scratch, { recursive: true });
