/** Headless Chromium and Firefox. CHROMIUM and FIREFOX name the programs, if they are not Debian's. */

// deno-lint-ignore no-import-prefix -- an import map would make every run of the product resolve it
import puppeteer from "npm:puppeteer-core@26.3.0";

/**
 * Each starts a browser that saves its downloads in a folder, and prefers dark pages or light ones.
 *
 * While a driver watches Firefox's workers, a worker that starts another now and then waits for ever in the
 * constructor. Without a driver it does not. So a test of the calculator may ask Firefox for `oneCore`, and then starts
 * no threads.
 */
export const BROWSERS = {
  Chromium: (downloadPath, isDark) =>
    puppeteer.launch({
      executablePath: Deno.env.get("CHROMIUM") ?? "/usr/bin/chromium",
      args: ["--disable-quic", "--disable-component-update", `--blink-settings=preferredColorScheme=${Number(!isDark)}`]
        .concat(Deno.uid() === 0 ? ["--no-sandbox"] : []),
      downloadBehavior: { policy: "allow", downloadPath },
    }),
  Firefox: (downloadPath, isDark, { oneCore } = {}) =>
    puppeteer.launch({
      browser: "firefox",
      executablePath: Deno.env.get("FIREFOX") ?? "/usr/bin/firefox-esr",
      extraPrefsFirefox: {
        "browser.download.folderList": 2,
        "browser.download.dir": downloadPath,
        "browser.download.alwaysOpenPanel": false,
        "layout.css.prefers-color-scheme.content-override": Number(!isDark),
        ...oneCore && { "dom.maxHardwareConcurrency": 1 },
      },
    }),
};

/** The headers by which a page is cross-origin isolated. */
export const ISOLATING = {
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-embedder-policy": "require-corp",
};

/** Serves a folder to this machine alone, with no special headers but `extra`. `requests` lists the paths asked for. */
export function serveFolder(folder, extra = {}) {
  const requests = [];
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const { pathname } = new URL(url);
    const headers = { "content-type": pathname.endsWith(".js") ? "text/javascript" : "text/html", ...extra };
    requests.push(pathname);
    return Deno.readFile(folder.file(pathname)).then(
      (bytes) => new Response(bytes, { headers }),
      () => new Response(null, { status: 404 }),
    );
  });
  return { origin: `http://127.0.0.1:${server.addr.port}`, requests, [Symbol.asyncDispose]: () => server.shutdown() };
}
