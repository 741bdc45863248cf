import { type Incoming, serve } from "./serve";

const handle = serve((message, transfer = []) => {
  postMessage(message, { transfer });
});
onmessage = (event: MessageEvent<Incoming>): void => {
  handle(event.data);
};
