// Writes dist/: the site, its manual, the single file and the service worker.
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join, sep } from "node:path";
import { gzipSync } from "node:zlib";
import { bundle } from "./bundle.mjs";
import { manual } from "./manual.mjs";
import { fail, root } from "./system.mjs";

const MOST_KB = 600;
const dist = join(root, "dist");

/** @param {string | Buffer} content @returns {string} */
const hash = (content) => createHash("sha256").update(content).digest("base64");
/** @param {string} name @returns {Buffer} */
const read = (name) => fs.readFileSync(join(dist, name));
/** @returns {string[]} */
const listed = () =>
  fs
    .readdirSync(dist, { recursive: true })
    .map((name) => String(name).replaceAll(sep, "/"))
    .filter((name) => fs.statSync(join(dist, name)).isFile())
    .sort();

/** @returns {Promise<void>} */
export async function buildSite() {
  fs.rmSync(dist, { recursive: true, force: true });
  fs.cpSync(join(root, "www/static"), dist, { recursive: true });
  fs.writeFileSync(join(root, "build/manual.html"), manual());
  const page = fs.readFileSync(join(root, "www/index.html"), "utf8");
  const chunks = await bundle(["measurand.ts", "site/site.ts"], dist, {
    named: ["measurand"],
    define: { IS_SINGLE_FILE: false },
  });
  const entry = chunks.find(({ name, isEntry }) => isEntry && name === "site") ?? fail("The site has no entry.");
  // The page names only files whose names hold their hash, so it can never load those of another version.
  fs.writeFileSync(join(dist, "index.html"), page.replace("site/site.ts", entry.fileName));

  const [whole] = await bundle(["site/site.ts"], join(root, "build/single"), {
    whole: true,
    define: { IS_SINGLE_FILE: true },
  });
  const script = (whole?.code ?? "").replace(/<(?=\/script|!--)/gi, "\\x3c");
  const icon = `data:image/svg+xml;base64,${read("icon.svg").toString("base64")}`;
  const single = page.replace(/\s*<link rel="(manifest|apple-touch-icon)".*/g, "").replace("icon.svg", icon);
  fs.writeFileSync(
    join(dist, "measurand.html"),
    single.replace(' src="site/site.ts">', () => `>${script}`),
  );

  const files = Object.fromEntries(listed().map((name) => [name, `sha256-${hash(read(name))}`]));
  await bundle(["site/service-worker.ts"], dist, {
    whole: true,
    define: { FILES: files, VERSION: hash(JSON.stringify(files)) },
  });

  const first = ["index.html", "icon.svg", entry.fileName, ...entry.imports];
  const engine = fs.readFileSync(join(root, "build/wasm/engine/measurand_bg.wasm"));
  const weight = [engine, ...first.map(read)].reduce((sum, content) => sum + gzipSync(content).length / 1000, 0);
  const size = (read("measurand.html").length / 1e6).toFixed(1);
  console.log(`Wrote dist/: ${weight.toFixed(0)} kB gzipped to the first result; measurand.html is ${size} MB.`);
  if (weight > MOST_KB) fail(`That is over the limit of ${MOST_KB} kB.`);
}
