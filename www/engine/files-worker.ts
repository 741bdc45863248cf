import { initSync, publishedExamples, readFile, report, selfcheckRecord } from "../../build/wasm/files/measurand.js";
import { type Incoming, serve } from "./serve";

const calls = { publishedExamples, readFile, report, selfcheckRecord };
export type FileCalls = typeof calls;

const handle = serve(self, initSync, () => calls);
onmessage = ({ data }: MessageEvent<Incoming>): void => handle(data);
