// Registers the service worker. Only the site does this, never an embedded calculator.

/** `offer` hears of a newer version, with the way to load it. Nothing reloads until that is called. */
export async function keepOffline(offer: (update: () => void) => void): Promise<void> {
  const workers = navigator.serviceWorker;
  const registration = await workers.register("service-worker.js");
  const check = (): void => {
    if (!registration.waiting || !workers.controller) return;
    offer(() => {
      workers.addEventListener("controllerchange", () => location.reload());
      // Another tab may have let it in already.
      if (registration.waiting) registration.waiting.postMessage("update");
      else location.reload();
    });
  };
  const watch = (): void => registration.installing?.addEventListener("statechange", check);
  registration.addEventListener("updatefound", watch);
  watch();
  check();
}
