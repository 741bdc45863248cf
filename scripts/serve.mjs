// Serves dist/ on port 8080, or on a free one if that is taken.
import { join } from "node:path";
import { serve } from "./lib/server.mjs";
import { root } from "./lib/system.mjs";

const dist = join(root, "dist");
const { url } = await serve(dist, { port: Number(process.env.PORT ?? 8080) }).catch(() => serve(dist));
console.log(`Measurand is at ${url}`);
