// Sets up, then runs the linters, the type checker, the Rust tests and the browser tests.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { chromiumPath, firefoxPath } from "./lib/browsers.mjs";
import { aptInstall, output, root, run, which } from "./lib/system.mjs";

/** @param {string[]} args @returns {void} */
function node(...args) {
  run(process.execPath, args);
}

chromiumPath();
firefoxPath();
if (!output("kpsewhich", ["siunitx.sty"]) && which("apt-get") && process.getuid?.() === 0) {
  aptInstall(["texlive-latex-recommended", "texlive-science", "lmodern"], "LaTeX, to compile reports");
}
for (const [command, component] of Object.entries({ fmt: "rustfmt", clippy: "clippy" })) {
  if (!output("cargo", [command, "--version"])) run("rustup", ["component", "add", component]);
}
node("scripts/build.mjs");

run("cargo", ["fmt", "--check"]);
run("cargo", ["fmt", "--check", "--manifest-path", "fuzz/Cargo.toml"]);
run("cargo", [
  "clippy",
  "--manifest-path",
  "fuzz/Cargo.toml",
  "--no-default-features",
  "--target-dir",
  "target",
  "--",
  "-D",
  "warnings",
]);
run("cargo", ["clippy", "--locked", "--all-targets", "--", "-D", "warnings"]);
// The fallback toolchain has no clippy of its own, so the bindings are linted where rustup has the target.
if (output("rustup", ["target", "list", "--installed"])?.includes("wasm32-unknown-unknown")) {
  const flags = "clippy --locked --lib --no-default-features --target wasm32-unknown-unknown".split(" ");
  for (const features of ["", "files"]) run("cargo", [...flags, `--features=${features}`, "--", "-D", "warnings"]);
}
node("node_modules/eslint/bin/eslint.js", ".");
node("node_modules/typescript/bin/tsc");

run("cargo", ["test", "--locked"]);
// The browser tests compare their bits with the command's, as users build it.
run("cargo", ["build", "--locked", "--release"]);
const tests = readdirSync(join(root, "tests"), { recursive: true })
  .map(String)
  .filter((name) => name.endsWith(".test.mjs"));
node("--test", "--test-concurrency=1", ...tests.map((name) => join("tests", name)));
