import { initSync } from "../../build/wasm/engine/measurand.js";
import { makeCalls } from "./calls";
import { type Incoming, serve } from "./serve";

const handle = serve(self, initSync, makeCalls);
onmessage = ({ data }: MessageEvent<Incoming>): void => handle(data);
