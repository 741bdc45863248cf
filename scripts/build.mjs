// Sets up, then writes dist/. With --package it writes the npm package instead; with --page-only it reuses the wasm.
import { nodePackages } from "./lib/toolchain.mjs";
import { buildWasm } from "./lib/wasm.mjs";

const isPackage = process.argv.includes("--package");
nodePackages();
if (!process.argv.includes("--page-only")) await buildWasm((name) => !isPackage || name === "engine");
// These need the npm packages, which may only just have been installed.
if (isPackage) await (await import("./lib/package.mjs")).buildPackage();
else await (await import("./lib/site.mjs")).buildSite();
