// A static file server on the loopback address, with the headers that GitHub Pages sends.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, sep } from "node:path";

/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".wasm": "application/wasm",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".json": "application/json",
};

/** Serves `folder` under the path `base`. Port 0 is any free one.
 * @param {string} folder @param {{ base?: string, port?: number }} [options]
 * @returns {Promise<{ url: string, close: () => void }>} */
export function serve(folder, { base = "/", port = 0 } = {}) {
  /** @param {string} address @returns {Promise<[string, Buffer]>} */
  async function read(address) {
    const path = decodeURIComponent(new URL(address, "http://localhost").pathname).replace(/\/$/, "/index.html");
    const file = join(folder, path.slice(base.length));
    if (!path.startsWith(base) || !file.startsWith(join(folder, sep))) throw new Error("outside the folder");
    return [TYPES[extname(file)] ?? "text/plain; charset=utf-8", await readFile(file)];
  }
  const server = createServer((request, response) => {
    read(request.url ?? "/").then(
      ([type, body]) => response.writeHead(200, { "content-type": type, "access-control-allow-origin": "*" }).end(body),
      () => response.writeHead(404).end(),
    );
  });
  return new Promise((resolve, reject) => {
    server.on("error", reject).listen(port, "127.0.0.1", () => {
      const address = /** @type {import("node:net").AddressInfo} */ (server.address());
      resolve({
        url: `http://127.0.0.1:${String(address.port)}${base}`,
        close: () => {
          server.close().closeAllConnections();
        },
      });
    });
  });
}
