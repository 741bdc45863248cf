// Keeps one whole version of the site for use offline. A newer one waits until the user asks for it, or leaves.

/** Every file of the site, with its hash. */
declare const FILES: Record<string, string>;
declare const VERSION: string;

interface Extendable extends Event {
  waitUntil(work: Promise<unknown>): void;
}

/** As much of a service worker's scope as is used; its own types cannot stand beside those of the DOM. */
interface Scope {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: "install" | "activate" | "message", listener: (event: Extendable) => void): void;
  addEventListener(
    type: "fetch",
    listener: (event: { request: Request; respondWith(response: Promise<Response>): void }) => void,
  ): void;
}

const worker = self as unknown as Scope;
const home = worker.registration.scope;
const FAMILY = `measurand ${home} `;

async function install(): Promise<void> {
  const cache = await caches.open(FAMILY + VERSION);
  // A host that is half-way through an upload fails the hashes, and the old version stays. Some hosts add to HTML; a
  // page names the scripts of its own version, which is checked in place of its hash.
  const keep = async ([name, integrity]: [string, string]): Promise<void> => {
    const response = await fetch(home + name, { cache: "no-cache", ...(name.endsWith(".html") ? {} : { integrity }) });
    const content = await response.blob();
    const script = Object.keys(FILES).find((own) => own.startsWith("assets/site-")) ?? "";
    if (!response.ok || (name === "index.html" && !(await content.text()).includes(script))) throw new Error(name);
    // A copy, since a navigation refuses a response that was redirected.
    await cache.put(
      home + name,
      new Response(content, { headers: { "content-type": response.headers.get("content-type") ?? "" } }),
    );
  };
  await Promise.all(Object.entries(FILES).map(keep)).catch(async (cause: unknown) => {
    await caches.delete(FAMILY + VERSION);
    throw cause;
  });
}

/** The version before stays, for tabs that still run it and have yet to load some of its files. */
async function activate(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(FAMILY) && name !== FAMILY + VERSION);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await worker.clients.claim();
}

async function answer(request: Request, name: string): Promise<Response> {
  return (
    (await caches.match(home + name, name.startsWith("assets/") ? {} : { cacheName: FAMILY + VERSION })) ??
    fetch(request)
  );
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("message", (event) => event.waitUntil(worker.skipWaiting()));
worker.addEventListener("fetch", (event) => {
  const { url, method } = event.request;
  const name = url.slice(home.length).replace(/[?#].*/, "") || "index.html";
  if (method === "GET" && url.startsWith(home) && (Object.hasOwn(FILES, name) || name.startsWith("assets/")))
    event.respondWith(answer(event.request, name));
});

export {};
