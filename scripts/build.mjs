// Sets up, then writes dist/.
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { cache, root, run } from "./lib/system.mjs";
import { nodePackages, wasmEnvironment } from "./lib/toolchain.mjs";

/** @typedef {{ target: string, "out-dir": string, features: string[], rustflags: string[], "wasm-opt": string[] }} WasmPack */

/** wasm-opt is slow, so its result is kept, keyed by what went in. @param {string} file @param {string[]} flags @returns {void} */
function optimise(file, flags) {
  const key = createHash("sha256").update(fs.readFileSync(file)).update(flags.join()).digest("hex");
  const [kept, stamp] = [join(cache, "optimised.wasm"), join(cache, "optimised.key")];
  if (!fs.existsSync(stamp) || fs.readFileSync(stamp, "utf8") !== key) {
    fs.mkdirSync(cache, { recursive: true });
    fs.rmSync(stamp, { force: true });
    run(process.execPath, [join(root, "node_modules/binaryen/bin/wasm-opt"), file, ...flags, "-o", kept]);
    fs.writeFileSync(stamp, key);
  }
  fs.copyFileSync(kept, file);
}

/** @returns {Promise<void>} */
async function buildWasm() {
  const { parse } = await import("smol-toml");
  const config = /** @type {WasmPack} */ (parse(fs.readFileSync(join(root, "wasm-pack.toml"), "utf8")));
  const env = {
    ...wasmEnvironment(),
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS: config.rustflags.join(" "),
    RUSTFLAGS: undefined,
  };
  const own = [
    "--target",
    config.target,
    "--out-dir",
    config["out-dir"],
    "--mode",
    "no-install",
    "--no-opt",
    "--no-pack",
  ];
  run(
    "wasm-pack",
    ["build", ...own, "--", "--locked", "--no-default-features", `--features=${config.features.join()}`],
    { env },
  );
  const [wasm, glue] = [
    join(root, config["out-dir"], "measurand_bg.wasm"),
    join(root, config["out-dir"], "measurand.js"),
  ];
  optimise(wasm, config["wasm-opt"]);
  // The glue is always given a compiled module. Its own way to fetch one would make the bundler add a second copy.
  fs.writeFileSync(
    glue,
    fs.readFileSync(glue, "utf8").replace(/new URL\('measurand_bg\.wasm', import\.meta\.url\)/, "undefined"),
  );
}

nodePackages();
if (!process.argv.includes("--page-only")) await buildWasm();
const { build } = await import("vite");
const dist = join(root, "dist");
await build({
  root,
  configFile: false,
  logLevel: "warn",
  base: "./",
  build: {
    target: "es2022",
    modulePreload: false,
    rollupOptions: {
      input: join(root, "www/measurand.ts"),
      preserveEntrySignatures: "strict",
      output: { entryFileNames: "measurand.js" },
    },
  },
});
fs.copyFileSync(join(root, "www/index.html"), join(dist, "index.html"));
const files = fs
  .readdirSync(dist, { recursive: true })
  .map((name) => join(dist, String(name)))
  .filter((path) => fs.statSync(path).isFile());
const weight = files.reduce((sum, path) => sum + gzipSync(fs.readFileSync(path)).length, 0);
console.log(`Wrote dist/: ${(weight / 1000).toFixed(0)} kB gzipped.`);
