/** A browser as a host. Deno shares its Web Workers. */

import type { Host, Send } from "./contract.ts";

export function joinWebParent<To, From>(receive: (message: To) => void): Send<From> {
  const port = globalThis as unknown as { onmessage(event: MessageEvent<To>): void; postMessage: Send<From> };
  port.onmessage = ({ data }) => receive(data);
  return (message, transfer = []) => port.postMessage(message, transfer);
}

export const BROWSER: Host = {
  name: "browser",
  // Chromium reserves several GB of addresses for each, and refuses about the 126th.
  limitsMemories: true,
  // WebKitGTK can be isolated, and still have no shared buffers.
  sharesMemory: (globalThis as { crossOriginIsolated?: boolean }).crossOriginIsolated === true &&
    typeof SharedArrayBuffer === "function",
  workerNs: { held: 1e6, later: 35e6 },
  capacity() {
    const { hardwareConcurrency = 1, deviceMemory = Infinity } = (globalThis.navigator ?? {}) as {
      hardwareConcurrency?: number;
      deviceMemory?: number;
    };
    return { cores: hardwareConcurrency, memory: deviceMemory * 2 ** 30 };
  },
  joinParent: joinWebParent,
  // A timeout would sleep for 4 ms, and for a second in a hidden tab.
  pause: () =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resolve(port1.close());
      port2.postMessage(null);
    }),
};
