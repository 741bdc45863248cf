// Finds or installs what a wasm build needs: the target, wasm-pack, wasm-bindgen and wasm-opt.
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { aptInstall, attempt, cache, fail, output, root, run, which, windows } from "./system.mjs";

const TARGET = "wasm32-unknown-unknown";
const WASM_PACK = "0.15.1";
const DEBIAN = { rustc: "/usr/bin/rustc", cargo: "/usr/bin/cargo" };

/** Runs `npm ci` unless node_modules already matches the lock file. @returns {void} */
export function nodePackages() {
  const stamp = join(root, "node_modules", ".lock-hash");
  const hash = createHash("sha256")
    .update(fs.readFileSync(join(root, "package-lock.json")))
    .digest("hex");
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === hash) return;
  console.log("Installing the npm packages");
  run("npm", ["ci", "--ignore-scripts", "--include=dev", "--global=false", "--dry-run=false"]);
  fs.writeFileSync(stamp, hash);
}

/** @returns {boolean} */
function hasTarget() {
  return fs.existsSync(output("rustc", ["--print", "target-libdir", "--target", TARGET]) ?? "");
}

/** @returns {string} where the toolchain made from Debian's rustc is kept */
function fallbackFolder() {
  return join(cache, `debian-rust-${output(DEBIAN.rustc, ["--version"])?.split(" ")[1] ?? "none"}`);
}

/** Compiles std for wasm from Debian's source, and wraps Debian's rustc to use it. @returns {string} its bin folder */
function buildFallback() {
  const packages = ["rustc-web", "cargo-web", "rust-web-src"];
  const installed = packages.every(
    (name) => output("dpkg-query", ["-Wf", "${db:Status-Status}", name]) === "installed",
  );
  if (!installed) aptInstall(packages, "Rust's source, to build the wasm target");
  const folder = fallbackFolder();
  console.log(`Building Rust's standard library for ${TARGET} in ${folder}`);
  fs.rmSync(folder, { recursive: true, force: true });

  const crate = join(folder, "empty");
  fs.mkdirSync(join(crate, "src"), { recursive: true });
  fs.writeFileSync(join(crate, "src/lib.rs"), "");
  const manifest = '[package]\nname = "empty"\nedition = "2021"\n[profile.release]\npanic = "abort"\n[workspace]\n';
  fs.writeFileSync(join(crate, "Cargo.toml"), manifest);
  run(
    DEBIAN.cargo,
    ["build", "--release", "--target", TARGET, "--target-dir", "target", "-Zbuild-std=std,panic_abort"],
    {
      cwd: crate,
      env: {
        ...process.env,
        RUSTC: DEBIAN.rustc,
        RUSTC_BOOTSTRAP: "1",
        RUSTFLAGS: undefined,
        CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS: "-Cembed-bitcode=yes -Zforce-unstable-if-unmarked",
      },
    },
  );

  const rustlib = join(folder, "lib/rustlib");
  const built = join(crate, "target", TARGET, "release/deps");
  fs.cpSync(built, join(rustlib, TARGET, "lib"), {
    recursive: true,
    filter: (path) => path === built || /\/lib(?!empty)[^/]*\.(rlib|rmeta)$/.test(path),
  });
  fs.rmSync(crate, { recursive: true });
  const host = output(DEBIAN.rustc, ["--print", "host-tuple"]) ?? "";
  fs.symlinkSync(join(output(DEBIAN.rustc, ["--print", "sysroot"]) ?? "", "lib/rustlib", host), join(rustlib, host));

  const bin = join(folder, "bin");
  fs.mkdirSync(bin);
  fs.symlinkSync(DEBIAN.cargo, join(bin, "cargo"));
  fs.symlinkSync(
    join(dirname(output("rustc", ["--print", "target-libdir"]) ?? ""), "bin/rust-lld"),
    join(bin, "rust-lld"),
  );
  // Written last: it marks the toolchain as complete.
  fs.writeFileSync(join(bin, "rustc"), `#!/bin/sh\nexec ${DEBIAN.rustc} --sysroot "${folder}" "$@"\n`, { mode: 0o755 });
  return bin;
}

/** @returns {string[]} the folders to put first on PATH so that cargo can build for wasm */
function wasmTarget() {
  if (hasTarget()) return [];
  const fallback = join(fallbackFolder(), "bin");
  if (fs.existsSync(join(fallback, "rustc"))) return [fallback];
  console.log(`Installing the ${TARGET} target with rustup`);
  const debian = which("apt-get") !== undefined;
  // Where there is another way, a download that never answers is not waited for.
  if (attempt("rustup", ["target", "add", TARGET], debian ? { timeout: 120_000 } : {}) && hasTarget()) return [];
  if (!debian) fail(`The wasm target is missing. Run this, then try again:\n\n  rustup target add ${TARGET}\n`);
  console.log("rustup could not download it; using Debian's Rust instead");
  return [buildFallback()];
}

/** @param {string} crate @param {string} program @param {string} version @returns {string[]} folders for PATH */
function cargoTool(crate, program, version) {
  if (output(program, ["--version"]) === `${program} ${version}`) return [];
  const folder = join(cache, `${crate}-${version}`);
  if (!fs.existsSync(join(folder, "bin", windows ? `${program}.exe` : program))) {
    console.log(`Installing ${crate} ${version} in ${folder}`);
    // A debug build takes a third of the time, and runs fast enough.
    run("cargo", ["install", crate, "--version", version, "--bin", program, "--debug", "--root", folder], {
      env: { ...process.env, CARGO_PROFILE_DEV_DEBUG: "false" },
    });
  }
  return [join(folder, "bin")];
}

/** Sets up whatever is missing. @returns {NodeJS.ProcessEnv} the environment to run wasm-pack in */
export function wasmEnvironment() {
  if (!which("cargo")) fail("Rust is missing. Install it from https://rustup.rs, then try again.");
  const lock = fs.readFileSync(join(root, "Cargo.lock"), "utf8");
  const bindgen =
    /name = "wasm-bindgen"\s+version = "(.+?)"/.exec(lock)?.[1] ?? fail("Cargo.lock has no wasm-bindgen.");
  const folders = [
    ...wasmTarget(),
    ...cargoTool("wasm-pack", "wasm-pack", WASM_PACK),
    ...cargoTool("wasm-bindgen-cli", "wasm-bindgen", bindgen),
  ];
  const path = Object.keys(process.env).find((key) => key.toUpperCase() === "PATH") ?? "PATH";
  return { ...process.env, [path]: [...folders, process.env[path]].join(delimiter) };
}
