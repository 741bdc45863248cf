// Writes build/package/: the npm package. The engine is within its scripts, so that no bundler has an asset to find.
import * as fs from "node:fs";
import { join } from "node:path";
import { bundle } from "./bundle.mjs";
import { root, run } from "./system.mjs";

/** @returns {Promise<void>} */
export async function buildPackage() {
  const folder = join(root, "build/package");
  fs.rmSync(folder, { recursive: true, force: true });
  await bundle(["engine/index.ts"], join(folder, "browser"), { whole: true });
  await bundle(["engine/index.ts"], join(folder, "node"), { whole: true, node: true });
  await bundle(["engine/worker.node.ts"], join(folder, "node"), { whole: true, node: true });
  const emitted = join(root, "build/types");
  const flags =
    "--declaration --emitDeclarationOnly --noCheck --target es2022 --module esnext --moduleResolution bundler";
  run(process.execPath, [
    "node_modules/typescript/bin/tsc",
    "www/engine/index.ts",
    ...flags.split(" "),
    "--rootDir",
    ".",
    "--outDir",
    emitted,
  ]);
  for (const name of ["index.d.ts", "types.d.ts"]) {
    // Node's resolution wants the extension.
    fs.writeFileSync(
      join(folder, name),
      fs.readFileSync(join(emitted, "www/engine", name), "utf8").replaceAll('"./types"', '"./types.js"'),
    );
  }
}
