/**
 * WebKitGTK, which stands in for Safari. It has no headless mode, so it runs under Xvfb, and is driven by WebDriver.
 */

import { sleep } from "./cli.ts";

function freePort() {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

/** Opens a page, and resolves to the text of its first `selector` once it has one. */
export async function textInWebKit(url, selector) {
  const port = freePort();
  // The driver gets a process group of its own, so that the browser and the display end with it.
  const args = ["xvfb-run", "--auto-servernum", "WebKitWebDriver", `--port=${port}`];
  const driver = new Deno.Command("setsid", { args, stdout: "null", stderr: "null" }).spawn();
  async function post(path, body) {
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, { method: "POST", body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKitWebDriver: ${value.message}`);
    return value;
  }
  try {
    let session;
    for (let tries = 0; !session; tries++) {
      await sleep(100);
      session = await post("session", { capabilities: {} }).catch((error) =>
        tries < 300 ? undefined : Promise.reject(error)
      );
    }
    const path = `session/${session.sessionId}`;
    await post(`${path}/timeouts`, { script: 600_000 });
    await post(`${path}/url`, { url });
    const script = `const [selector, done] = arguments;
      setInterval(() => document.querySelector(selector) && done(document.querySelector(selector).textContent), 100);`;
    return await post(`${path}/execute/async`, { script, args: [selector] });
  } finally {
    Deno.kill(-driver.pid, "SIGTERM");
    await driver.status;
  }
}
