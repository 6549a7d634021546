/** The calculator, used as a person would use it, in Chromium and in Firefox. */

import { deepEqual, equal, match, ok } from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { checkCertificate } from "../../core/mod.ts";
import { pageFile } from "../../tools/page_file.ts";
import { BROWSERS, serveFolder } from "../support/browsers.ts";
import { sleep, temporaryFolder, until } from "../support/cli.ts";
import { hardNumber } from "../support/composites.ts";
import { isPrime, primesBetween } from "../support/reference.ts";

const site = temporaryFolder();
addEventListener("unload", () => site[Symbol.dispose]());
Deno.writeTextFileSync(site.file("index.html"), await pageFile());

/** What a person can do with the page, and read on it. */
function userOf(page, downloads) {
  const read = (selector) => page.$$eval(selector, (all) => all.map(({ textContent }) => textContent.trim()));
  const shows = (selector, pattern) =>
    page.waitForFunction(
      (selector, source) => new RegExp(source).test(document.querySelector(selector)?.textContent ?? ""),
      { timeout: 120_000, polling: 20 },
      selector,
      pattern.source,
    );
  const waitForEnd = () => page.waitForSelector("#stop:disabled", { timeout: 120_000 });

  async function type(line) {
    await page.$eval("#line", (box) => box.value = "");
    await page.focus("#line");
    await page.keyboard.type(line);
  }

  async function start(line, button) {
    await type(line);
    await (button ? page.click(`[value=${button}]`) : page.keyboard.press("Enter"));
  }

  async function ask(line, button) {
    await start(line, button);
    await waitForEnd();
    return await read(".value");
  }

  async function download(selector, name) {
    await page.click(selector);
    await until(() => downloads.names().includes(name) && Deno.readTextFileSync(downloads.file(name)).endsWith("\n"));
    return Deno.readTextFileSync(downloads.file(name));
  }

  return { page, read, shows, waitForEnd, type, start, ask, download };
}

const STEPS = {
  async "a bare number is factored, and a pasted command is followed"({ ask, read }) {
    await ask("2^128+1");
    deepEqual(await read(".digits"), ["59649589127497217", "5704689200685129054721"]);
    deepEqual(await ask("3 × 10³"), ["2^3× 3× 5^3"]);
    deepEqual(await ask("circlesieve count 1e9 --tuplet 2"), ["3,424,506"]);
    deepEqual(await ask("isprime 97 91 2^127-1"), ["is prime", "is not prime", "is a probable prime"]);
    await ask("nth 2 --before '1 000'");
    deepEqual(await read(".digits"), ["991"]);
  },

  async "each button puts its command before the line"({ page, ask, read }) {
    deepEqual(await ask("factor 100", "count"), ["25"]);
    equal(await page.$eval("#line", ({ value }) => value), "count 100");
    deepEqual([await ask("100", "next"), await ask("100", "isprime"), await ask("10", "factor")], [["101"], [
      "is not prime",
    ], ["2× 5"]]);
    await ask("", "random");
    const prime = BigInt((await read(".digits"))[0]);
    ok(isPrime(prime) && prime >> 255n === 1n);
  },

  async "a proof comes with its certificate, or says why not"({ ask, read, download }) {
    deepEqual(await ask("10^70+33", "prove"), ["is prime"]);
    equal(await checkCertificate(await download("article button", "certificate.txt")), 10n ** 70n + 33n);
    deepEqual(await ask("prove 2^9689-1"), ["is prime"]);
    match((await read(".remark"))[0], /Lucas-Lehmer.*Certificates end/);
    deepEqual(await ask("prove 2^67-1"), ["is not prime"]);
  },

  async "factors show as they are found, with the time left, and Stop keeps them"({ page, start, shows, read }) {
    await start(`${6n * 1000000000039n * hardNumber(42)}`);
    await shows(".value", /1000000000039/);
    await shows("#activity", /about .* left/);
    await page.keyboard.press("Escape");
    match((await read("#status"))[0], /^Stopped/);
    deepEqual(await read(".digits"), ["2", "3", "1000000000039", `${hardNumber(42)}`]);
    deepEqual(await read(".unsplit small"), ["unsplit, 84 digits"]);
  },

  async "a list is paged, plotted and downloaded"({ page, ask, read, shows, download }) {
    const expected = primesBetween(10n ** 12n, 10n ** 12n + 100000n).map(String);
    await ask("list 1e12 --dist 1e5");
    deepEqual(await read("#lines li"), expected.slice(0, 120));
    await page.click("#later");
    deepEqual(await read("#lines li"), expected.slice(120, 240));
    await page.type("#page", "999\n");
    deepEqual(await read("#lines li"), expected.slice(expected.length - expected.length % 120));
    equal(await download("#save-list", "primes.txt"), `${expected.join("\n")}\n`);
    const largest = Math.max(...expected.slice(1).map((prime, at) => prime - expected[at]));
    await shows("#plots", new RegExp(`all ${expected.length.toLocaleString("en")} primes.*largest ${largest}\\.`));
  },

  async "a long count is plotted from samples, and an endless list is cut short"({ page, start, shows, ask, read }) {
    await start("count 1e22");
    await shows("#plots", /even samples/);
    await page.click("#stop");
    await ask("list 1e30");
    match((await read(".remark"))[0], /cut short/);
  },

  async "a bad line is explained beside the box"({ page, ask, read }) {
    for (
      const [line, why] of [["12x4", /write 12\*4/], ["count 5 4", /above stop/], ["cuont 9", /did you mean count/], [
        "next 9 --json",
        /list below/,
      ]]
    ) {
      deepEqual(await ask(line), []);
      match((await read("#problem"))[0], why);
      equal(await page.$eval("#line", (box) => box.getAttribute("aria-invalid")), "true");
    }
  },

  async "the address holds the line, and text from it stays text"({ page, ask, read, waitForEnd }) {
    await ask("53#+1");
    const shared = await page.evaluate(() => location.href);
    const markup = '<img src=x onerror="document.title=1">';
    for (
      const [address, line] of [[shared, "53#+1"], [shared.replace(/#.*/, `#q=${encodeURIComponent(markup)}`), markup]]
    ) {
      await page.goto("about:blank");
      await page.goto(address);
      deepEqual([await page.$eval("#line", ({ value }) => value), await read(".value")], [line, []]);
    }
    await page.keyboard.press("Enter");
    await waitForEnd();
    match((await read("#problem"))[0], /<img/);
    equal(await page.$("img"), null);
  },

  async "the buttons are reached from the keyboard"({ page, type, waitForEnd, read }) {
    await type("91");
    for (const key of ["Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
    await waitForEnd();
    deepEqual(await read(".value"), ["is not prime"]);
  },

  async "nothing overflows at a phone's width, and the page is dark"({ page, ask, shows }) {
    await page.setViewport({ width: 340, height: 700 });
    await ask("list 1e80 --dist 1e4");
    await shows("#plots", /Gaps/);
    const looks = await page.$eval(
      "html",
      (root) => [root.scrollWidth - root.clientWidth, getComputedStyle(root).backgroundColor],
    );
    deepEqual(looks, [0, "rgb(20, 24, 27)"]);
  },
};

for (const [name, launch] of Object.entries(BROWSERS)) {
  Deno.test(`the calculator works in ${name}, and asks for nothing but itself`, async (test) => {
    using downloads = temporaryFolder();
    await using server = serveFolder(site);
    await using browser = await launch(downloads.path, true);
    const page = await browser.newPage();
    const errors = [];
    page.on("pageerror", ({ message }) => errors.push(message));
    await page.goto(`${server.origin}/index.html`);
    for (const [title, step] of Object.entries(STEPS)) await test.step(title, () => step(userOf(page, downloads)));
    deepEqual([errors, new Set(server.requests)], [[], new Set(["/index.html"])]);
  });

  Deno.test(`opened from a disk in ${name}, its threads take part, and all of them end on Stop`, async () => {
    using folder = temporaryFolder();
    // Each thread of this copy says so on a channel, again and again while it has work.
    const spy = 'if (!self.name) { const post = postMessage, all = new BroadcastChannel("spy"); ' +
      "postMessage = (...args) => (all.postMessage(0), post(...args)); }";
    const text = Deno.readTextFileSync(site.file("index.html")).replace('type="text/plain">', `$&${spy}`);
    Deno.writeTextFileSync(folder.file("index.html"), text);
    await using browser = await launch(folder.path, false);
    const page = await browser.newPage();
    await page.goto(pathToFileURL(folder.file("index.html")).href);
    await page.evaluate(() => {
      globalThis.heard = 0;
      new BroadcastChannel("spy").onmessage = () => globalThis.heard++;
    });
    await userOf(page).start("count 1e16 --tuplet 2");
    await page.waitForFunction(() => heard > 3);
    await page.click("#stop");
    for (let [before, tries] = [-1, 0]; before !== (before = await page.evaluate(() => heard)); await sleep(1000)) {
      ok(tries++ < 30, "a thread is still at work");
    }
  });
}
