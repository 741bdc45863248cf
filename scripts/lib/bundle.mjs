// Vite, as every product of the build uses it.
import * as fs from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "vite";
import { root } from "./system.mjs";

/** `catalogue.json?only=a,b` is the messages whose keys start so: the core has the others. @type {import("vite").Plugin} */
const catalogues = {
  name: "catalogues",
  enforce: "pre",
  load(id) {
    const [file = "", starts] = id.split("?only=");
    if (starts === undefined) return undefined;
    const messages = Object.entries(JSON.parse(fs.readFileSync(file, "utf8")));
    const kept = messages.filter(([key]) =>
      decodeURIComponent(starts)
        .split(",")
        .some((start) => key.startsWith(start)),
    );
    return { code: `export default ${JSON.stringify(Object.fromEntries(kept))}`, moduleType: "js" };
  },
};

/** Puts the wasm modules into the script itself, packed. @type {import("vite").Plugin} */
const inlineWasm = {
  name: "inline-wasm",
  enforce: "pre",
  load(id) {
    if (!id.endsWith(".wasm?url")) return undefined;
    const packed = gzipSync(fs.readFileSync(id.slice(0, -"?url".length)), { level: 9 }).toString("base64");
    return { code: `export default "data:application/gzip;base64,${packed}"`, moduleType: "js" };
  },
};

/** Bundles entries under www/. `whole` makes one file of each; `named` entries keep their names, and others get a hash.
 * @param {string[]} entries @param {string} outDir
 * @param {{ whole?: boolean, node?: boolean, named?: string[], define?: Record<string, unknown> }} [options]
 * @returns {Promise<import("vite").Rollup.OutputChunk[]>} */
export async function bundle(entries, outDir, { whole = false, node = false, named, define = {} } = {}) {
  const result = await build({
    root,
    configFile: false,
    logLevel: "warn",
    base: "./",
    publicDir: false,
    plugins: whole ? [catalogues, inlineWasm] : [catalogues],
    define: Object.fromEntries(Object.entries(define).map(([key, value]) => [key, JSON.stringify(value)])),
    resolve: { alias: node ? { "./spawn": join(root, "www/engine/spawn.node.ts") } : {} },
    build: {
      outDir,
      emptyOutDir: false,
      target: "es2022",
      modulePreload: false,
      chunkSizeWarningLimit: Infinity,
      assetsInlineLimit: () => whole,
      rollupOptions: {
        input: Object.fromEntries(entries.map((entry) => [basename(entry, ".ts"), join(root, "www", entry)])),
        external: [/^node:/],
        preserveEntrySignatures: "strict",
        output: {
          ...(whole ? { codeSplitting: false } : {}),
          entryFileNames: ({ name }) => (named && !named.includes(name) ? "assets/[name]-[hash].js" : "[name].js"),
        },
      },
    },
  });
  return /** @type {import("vite").Rollup.RollupOutput} */ (result).output.filter((part) => part.type === "chunk");
}
