// Sets up, then writes dist/. With --package it writes the npm package instead; with --page-only it reuses the wasm.
import { relative } from "node:path";
import { root } from "./lib/system.mjs";
import { nodePackages } from "./lib/toolchain.mjs";
import { buildWasm } from "./lib/wasm.mjs";

const isPackage = process.argv.includes("--package");
// npm prepares the package after a plain install in the checkout too, where nobody asked for it.
const { npm_command: command = "", INIT_CWD: calledFrom = "" } = process.env;
if (isPackage && ["ci", "install"].includes(command) && relative(root, calledFrom) === "") process.exit();
nodePackages();
if (!process.argv.includes("--page-only")) await buildWasm((name) => !isPackage || name === "engine");
// These need the npm packages, which may only just have been installed.
if (isPackage) await (await import("./lib/package.mjs")).buildPackage();
else await (await import("./lib/site.mjs")).buildSite();
