// Builds the wasm modules that wasm-pack.toml lists.
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { cache, root, run } from "./system.mjs";
import { wasmEnvironment } from "./toolchain.mjs";

/** @typedef {{ "out-dir": string, features: string[], profile: string, "wasm-opt": string[] }} Module */
/** @typedef {{ target: string, rustflags: string[], "wasm-opt": string[], modules: Record<string, Module> }} WasmPack */

/** wasm-opt is slow, so its result is kept, keyed by what went in.
 * @param {string} name @param {string} file @param {string[]} flags @returns {void} */
function optimise(name, file, flags) {
  const key = createHash("sha256").update(fs.readFileSync(file)).update(flags.join()).digest("hex");
  const [kept, stamp] = [join(cache, `${name}.wasm`), join(cache, `${name}.key`)];
  if (!fs.existsSync(stamp) || fs.readFileSync(stamp, "utf8") !== key) {
    fs.mkdirSync(cache, { recursive: true });
    fs.rmSync(stamp, { force: true });
    run(process.execPath, [join(root, "node_modules/binaryen/bin/wasm-opt"), file, ...flags, "-o", kept]);
    fs.writeFileSync(stamp, key);
  }
  fs.copyFileSync(kept, file);
}

/** @param {(name: string) => boolean} isWanted @returns {Promise<void>} */
export async function buildWasm(isWanted) {
  const { parse } = await import("smol-toml");
  const config = /** @type {WasmPack} */ (parse(fs.readFileSync(join(root, "wasm-pack.toml"), "utf8")));
  const flags = config.rustflags.join(" ");
  const env = { ...wasmEnvironment(), CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS: flags, RUSTFLAGS: undefined };
  for (const [name, module] of Object.entries(config.modules).filter(([name]) => isWanted(name))) {
    const own = `build --target ${config.target} --out-dir ${module["out-dir"]} --mode no-install --no-opt --no-pack`;
    const profile = module.profile === "release" ? "--release" : `--profile ${module.profile}`;
    const cargo = `--locked --no-default-features --features=${module.features.join()}`;
    run("wasm-pack", `${own} ${profile} -- ${cargo}`.split(" "), { env });
    const stem = join(root, module["out-dir"], "measurand");
    optimise(name, `${stem}_bg.wasm`, [...module["wasm-opt"], ...config["wasm-opt"]]);
    // The glue is always given a compiled module. Its own way to fetch one would make the bundler add a second copy.
    const glue = fs.readFileSync(`${stem}.js`, "utf8");
    fs.writeFileSync(`${stem}.js`, glue.replace("new URL('measurand_bg.wasm', import.meta.url)", "undefined"));
  }
}
