/** The calculator, used as a person would use it, in Chromium and in Firefox. */

import { deepEqual, equal, match, ok } from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { checkCertificate } from "../../core/mod.ts";
import { pageFile } from "../../tools/page_file.ts";
import { BROWSERS, serveFolder } from "../support/browsers.ts";
import { checkWatched } from "../support/circles.ts";
import { sleep, temporaryFolder } from "../support/cli.ts";
import { hardNumber } from "../support/composites.ts";
import { userOf } from "../support/page_user.ts";
import { isPrime, primesBetween } from "../support/reference.ts";

const site = temporaryFolder();
addEventListener("unload", () => site[Symbol.dispose]());
Deno.writeTextFileSync(site.file("index.html"), await pageFile());

const M127 = `${2n ** 127n - 1n}`;

const STEPS = {
  async "a bare number is factored, and a pasted command is followed"({ ask, read }) {
    await ask("2^128+1");
    deepEqual(await read(".digits"), ["59649589127497217", "5704689200685129054721"]);
    deepEqual(await read(".command"), ["circlesieve factor 2^128+1"]);
    deepEqual([await ask("97"), await ask("2^127-1")], [["is prime"], ["is a probable prime"]]);
    deepEqual(await ask("3 × 10³"), ["2^3× 3× 5^3"]);
    deepEqual(await ask("circlesieve count 1e9 --tuplet 2"), ["3,424,506"]);
    deepEqual(await ask("test 97 91 2^127-1"), ["is prime", "is not prime", "is a probable prime"]);
    deepEqual(await ask("nth 2 --before '1 000'"), ["991"]);
  },

  async "each button puts its command before the line"({ ask, read, box }) {
    deepEqual([await ask("factor 100", "count"), await box()], [["25"], "count 100"]);
    const expected = { next: "101", prev: "97", nth: "541", isprime: "is not prime", factor: "2^2× 5^2", sum: "1,060" };
    for (const [button, value] of Object.entries(expected)) deepEqual(await ask("100", button), [value]);
    deepEqual(await ask("100", "gaps"), ["The largest is 8, after 89"]);
    await ask("", "random");
    const prime = BigInt((await read(".digits"))[0]);
    ok(isPrime(prime) && prime >> 255n === 1n);
  },

  async "the page says how it has read a number in pieces, and offers the other reading"(
    { paste, press, answers, read, box, click },
  ) {
    const pieces = [M127.slice(0, 24), M127.slice(24)];
    const texts = [
      ["2 147 483 647", "2147483647"],
      ["2,147,\n483,647", "2147483647"],
      [pieces.join("\n"), M127],
      [pieces.join("\\\n"), M127],
      [M127.replace(/\B(?=(\d{5})+$)/g, " "), M127],
      ["10^100 +267", "10^100+267"],
    ];
    for (const [text, number] of texts) {
      await paste(text);
      await press("isprime");
      match(`${await answers()}`, /^is (a probable )?prime$/);
      match((await read("#reading"))[0], /^Read as one number/);
      equal(await box(), `isprime ${number}`);
    }
    await click("#reading button");
    deepEqual(await answers(), ["is not prime", "is not prime"]);
    for (const text of ["21474\n83647", "170 141 183 460 469 231 731 68\n7 303 715 884 105 727"]) {
      await paste(text);
      await press("isprime");
      ok((await answers()).length > 1);
      const choice = (await read("#reading button")).findIndex((label) => label.startsWith("As one number"));
      await click(`#reading button:nth-of-type(${choice + 1})`);
      match(`${await answers()}`, /^is (a probable )?prime$/);
      equal(await box(), `isprime ${text.replace(/\s/g, "")}`);
    }
  },

  async "spaces part two formulas, and stay inside a form"({ ask, read }) {
    deepEqual(
      await ask("prove 927*2^50+1 927*2^50-1"),
      [1n, -1n].map((c) => isPrime(927n * 2n ** 50n + c) ? "is prime" : "is not prime"),
    );
    const solutions = Array.from({ length: 2001 }, (_, k) => BigInt(k) * 2n ** 50n + 1n).filter(isPrime);
    deepEqual(await ask("list 2000 --form k * 2^50 + 1"), [`${solutions.length}`]);
    deepEqual(await read("#reading"), ["Read as one number: 2000, with --form k * 2^50 + 1."]);
  },

  async "a line in words is told what to type"({ ask, read, click, answers }) {
    await ask("hello");
    match((await read("#problem"))[0], /Type a number such as/);
    await ask("1024 bits");
    deepEqual(await read("#reading button"), ["random --bits 1024"]);
    await ask("list 100 to 200");
    await click("#reading button");
    deepEqual(await answers(), ["21"]);
  },

  async "the first few are listed, and a record is proven"({ ask, read }) {
    deepEqual(await ask("list 1e6 --count 2 --tuplet 2"), ["2"]);
    deepEqual(await read(".lines li"), ["1000037 1000039", "1000211 1000213"]);
    await ask("list --count 5 --form 2^n-1");
    deepEqual([await read(".lines li"), await read(".remark")], [["2", "3", "5", "7", "13"], ["Each is proven."]]);
    deepEqual(await ask("prove 1706595*2^11235±1"), ["is prime", "is prime"]);
  },

  async "Goldbach's conjecture is verified, with records or with witnesses"({ ask, read }) {
    deepEqual(await ask("100", "goldbach"), ["Verified for 49 even numbers"]);
    deepEqual((await read("td")).slice(-2), ["98", "19"]);
    deepEqual(await ask("goldbach 4e18 --dist 3e10 --no-records --witnesses 1"), [
      "Verified for 15,000,000,001 even numbers",
    ]);
    const [n, p, q] = (await read("td")).map(BigInt);
    ok(n === p + q && isPrime(p) && isPrime(q));
  },

  async "Random asks what a number means"({ ask, read, click, answers }) {
    await ask("1024", "random");
    deepEqual(await read("#reading button"), ["1024 bits", "1024 digits", "Up to 1024"]);
    await click("#reading button");
    await answers();
    equal(BigInt((await read(".digits"))[0]) >> 1023n, 1n);
    await ask("random 1024");
    deepEqual(await read("h2"), ["A random prime from 0 to 1024"]);
  },

  async "a proof comes with its certificate, or says why not"({ ask, read, download }) {
    deepEqual(await ask("10^70+33", "prove"), ["is prime"]);
    equal(await checkCertificate(await download(".certificate", "certificate.txt")), 10n ** 70n + 33n);
    equal(await checkCertificate(await download(".download", "prove.txt")), 10n ** 70n + 33n);
    deepEqual(await ask("prove 2^9689-1"), ["is prime"]);
    match((await read(".remark"))[0], /Lucas-Lehmer.*Certificates end/);
    deepEqual(await ask("prove 2^67-1"), ["is not prime"]);
  },

  async "one click proves a probable answer"({ ask, read, click, answers, box, download }) {
    for (const [line, prime] of [["next 1e70", 10n ** 70n + 33n], ["next 100", 101n], ["nth 100", 541n]]) {
      await ask(line);
      await click(".prove");
      deepEqual(await answers(), ["is prime"]);
      equal(await checkCertificate(await download(".certificate", "certificate.txt")), prime);
    }
    await ask("factor 6*(2^127-1)");
    await click(".prove");
    deepEqual([await answers(), await box()], [["is prime"], `isprime ${M127} --prove`]);
    const count = await ask("list 1e30 --dist 500");
    await click(".prove");
    deepEqual([await answers(), await read(".prove"), await read(".remark")], [count, [], []]);
  },

  async "a button drops the options that its command does not take, and says so"({ ask, press, answers, read, box }) {
    await ask("gaps 1e6 --histogram");
    await press("count");
    deepEqual([await answers(), await read("#reading")], [["78,498"], [
      "Count does not take --histogram, so that is left out.",
    ]]);
    await ask("next 127 --form 2^n-1");
    await press("prove");
    deepEqual([await answers(), await box()], [["is prime"], "prove 127"]);
  },

  async "a double click leaves one card, and a question that is overtaken leaves none"(
    { page, open, type, read, ask },
  ) {
    await open();
    await type("count 1e19");
    await page.click("#go", { count: 2 });
    equal((await read("#cards .card")).length, 1);
    await ask("91");
    equal((await read("#cards .card")).length, 1);
  },

  async "Stop keeps the record gaps and the rows of a sieved table"({ start, shows, click, read }) {
    for (const [line, row] of [["gaps 1e12", "9551"], ["count 1e13 --tuplet 2 --step 1e6", "8169"]]) {
      await start(line);
      await shows(".lines", new RegExp(row));
      await click("#stop");
      ok((await read("td")).includes(row));
      match((await read("h2"))[0], /^Partial/);
    }
  },

  async "Stop keeps the factors, and every copy keeps the mark"(user) {
    const { page, start, shows, read, click, clipboard, download, withControl } = user;
    const [hard, n] = [hardNumber(42), 6n * 1000000000039n * hardNumber(42)];
    await start(`${n}`);
    await shows(".value", /× 1000000000039/);
    await shows("#activity", /about .* left/);
    await page.keyboard.press("Escape");
    match((await read("#status"))[0], /^Stopped/);
    deepEqual(await read(".digits"), ["2", "3", "1000000000039", `${hard}`]);
    await page.focus(".copy");
    await page.keyboard.press("Enter");
    await shows(".copy", /Copied/);
    const copied = await clipboard();
    match(copied, new RegExp(`^${n} = 2 \\* 3 \\* 1000000000039 \\* ${hard} \\(unsplit\\)\n# Stopped.*\n$`));
    equal(await download(".download", "factor.txt"), copied);
    await click("h2");
    await page.$eval(".value", (value) => getSelection().selectAllChildren(value));
    await withControl("c");
    match(await clipboard(), new RegExp(`${hard} \\(unsplit\\)`));
  },

  async "a list is paged without a jump, plotted and downloaded"({ page, ask, read, shows, click, download }) {
    const expected = primesBetween(10n ** 6n, 3n * 10n ** 6n).map(String);
    await ask("list 1e6 3e6");
    const largest = expected.slice(1).reduce((most, prime, at) => Math.max(most, prime - expected[at]), 0);
    await shows(".plots", new RegExp(`all ${expected.length.toLocaleString("en")} primes.*largest ${largest}\\.`));
    const { length: size } = await read(".lines li");
    deepEqual(await read(".lines li"), expected.slice(0, size));
    ok(size > 20 && await page.$eval(".current .lines", (box) => box.scrollHeight <= box.clientHeight));
    await page.focus(".page");
    const layout = () =>
      page.evaluate(
        () => [scrollY, document.querySelector(".later").getBoundingClientRect().x, document.body.scrollHeight],
      );
    const before = await layout();
    await click(".later");
    deepEqual(await read(".lines li"), expected.slice(size, 2 * size));
    const last = Math.ceil(expected.length / size) - 1;
    for (const [typed, skipped] of [["1,000", 999], ["x", 999], ["99999", last]]) {
      await page.$eval(".page", (box) => (box.focus(), box.select()));
      await page.keyboard.type(`${typed}\n`);
      deepEqual([await read(".lines li"), await layout()], [
        expected.slice(size * skipped, size * (skipped + 1)),
        before,
      ]);
    }
    equal(await download(".download", "list.txt"), `${expected.join("\n")}\n`);
  },

  async "a list that is stopped or cut short says how far it goes"({ page, start, shows, ask, read, click, download }) {
    await start("list 1e40 --dist 1e18");
    await shows(".value", /\d{3} so far/);
    const { length: size } = await read(".lines li");
    // A stop may come after any change of the page, so the list and its headline must agree after each.
    const [counted, listed] = await page.$eval(".current", (card) =>
      new Promise((resolve) => {
        const numberIn = (selector) => Number(card.querySelector(selector).textContent.replace(/\D/g, ""));
        new MutationObserver(() => resolve([numberIn(".value"), numberIn(".pager span")]))
          .observe(card.querySelector(".pager span"), { childList: true });
      }));
    equal(listed, Math.ceil(counted / size));
    await click("#stop");
    const lines = (await download(".download", "list.txt")).trimEnd().split("\n");
    const primes = lines.filter((line) => line[0] !== "#");
    equal(lines[0], `# partial, only up to ${primes.at(-1)}`);
    deepEqual(await read(".value"), [`${primes.length.toLocaleString("en")} so far`]);
    match((await read("h2"))[0], new RegExp(`^Partial, only up to \\d+…${primes.at(-1).slice(-12)}`));
    const [count] = await ask("list 1e15");
    const [, reached] = /^Partial, only up to ([\d,]+)\./.exec((await read("h2"))[0]);
    match((await read("#status"))[0], /^Cut short/);
    equal(`${await ask(`count ${reached}`)} so far`, count);
  },

  async "only the large lists of earlier answers are dropped, with a note"({ open, ask, read }) {
    await open();
    for (const line of ["list 30", "list 1e15", "list 1e16", "91"]) await ask(line);
    equal((await read("#cards .value")).length, 4);
    deepEqual((await read("#cards .ending")).map((note) => /was dropped/.test(note)), [false, false, true, false]);
    equal((await read("#cards .card:last-child li")).length, 10);
  },

  async "the plots are of what was asked, and exact"({ shows, ask, read }) {
    await ask("count 1e10 --tuplet 6");
    await shows(".plots", /The mean is 6,201,881/);
    deepEqual(await ask("gaps 1e9"), ["The largest is 282, after 436,273,009"]);
    deepEqual(await read("figcaption"), ["The largest gap up to each number."]);
    await ask("count 1e6 --tuplet 2");
    await shows(".plots", /Density of the twin prime pairs.*all 8,169 of them.*Gaps between the twin.*largest 1,452/);
    await ask("count 1e6 --mod 4 --residue 1");
    await shows(".plots", /Density of the primes \(1 modulo 4\).*all 39,175 primes/);
    await ask("list 10");
    await shows(".plots", /all 4 primes/);
    const shares = (await read("svg text")).filter((text) => text.endsWith("%")).map(parseFloat);
    ok(shares.length > 0 && shares.every((share) => share <= 100));
    deepEqual([await ask("count 1e12"), await read("figure")], [["37,607,912,018"], []]);
  },

  async "a search by form shows its finds as they come"({ start, shows, ask, read, click }) {
    await start("list 60000 --form 3*2^n+1");
    await shows(".lines", /534/);
    await shows(".plots", /The finds/);
    await click("#stop");
    deepEqual((await read(".lines li")).slice(0, 8), ["1", "2", "5", "6", "8", "12", "18", "30"]);
    match((await read("h2"))[0], /^Partial, .* at which 3\*2\^n\+1 is prime$/);
    deepEqual(await read(".command"), ["circlesieve list 60000 --form '3*2^n+1'"]);
    deepEqual(await ask("count 1e6 --form k --form 2k+1"), ["7,746"]);
    deepEqual(await ask("next 127 --form 2^n-1"), ["521"]);
  },

  async "races, histograms, sums and tables are answered"({ shows, ask, read }) {
    deepEqual(await ask("count 1e6 --mod 4"), ["Class 3 leads by 147"]);
    deepEqual(await read("td"), ["1", "39175", "2", "1", "3", "39322"]);
    await shows(".plots", /lead of class 3 over class 1 .* Class 1 first led at 26,861/);
    deepEqual(await ask("count 26861 --mod 4"), ["Class 1 leads by 1"]);
    await ask("count 1e7 --mod 10");
    await shows(".plots", /lead of each class/);
    deepEqual((await read("figcaption b")).sort(), ["1", "3", "7", "9"]);
    deepEqual(await ask("gaps 1e6 --histogram"), ["The largest is 114, after 492,113"]);
    deepEqual((await read("td")).slice(0, 6), ["1", "1", "2", "2", "8169", "3"]);
    await shows(".plots", /The mean is 12.7/);
    deepEqual([await ask("sum 2e6"), await ask("sum 5 --of reciprocal")], [["142,913,828,922"], ["1.03333333333333"]]);
    deepEqual(await ask("mertens 1e6"), ["212"]);
    await shows(".plots", /Mertens/);
    deepEqual([await ask("count 300 --step 100"), await read("td")], [["62"], ["100", "25", "200", "46", "300", "62"]]);
  },

  async "a bad line is explained beside the box, in the page's own words"({ page, ask, read }) {
    const lines = [
      ["12x4", /write 12\*4/],
      ["count 5 4", /ends at 4, before it starts at 5/],
      ["cuont 9", /did you mean count/],
      ["next 9 --json", /examples below/],
      ["next", /For example: next 1e100/],
      ["count abc", /"abc" is not a number/],
      ["next 9 --mod", /needs a value$/],
      ["sqrt 49", /"sqrt"/, "factor"],
    ];
    for (const [line, why, button] of lines) {
      deepEqual(await ask(line, button), []);
      const [message] = await read("#problem");
      match(message, why);
      ok(!/\b(N|X|START|STOP|circlesieve)\b/.test(message), message);
      equal(await page.$eval("#line", (box) => box.getAttribute("aria-invalid")), "true");
    }
  },

  async "earlier answers stay, and Back returns to them"({ page, ask, read, shows, box, click, open }) {
    await open();
    for (const line of ["list 30", "count 100", "next 100"]) await ask(line);
    deepEqual(await read("#cards .value"), ["101", "25", "10"]);
    await page.evaluate(() => history.go(-2));
    await shows(".value", /^10$/);
    deepEqual([await box(), (await read(".lines li")).at(-1)], ["list 30", "29"]);
    await page.evaluate(() => history.forward());
    await shows(".value", /^25$/);
    await click("#cards .card:last-child .reopen");
    deepEqual([await box(), await read("#cards .value")], ["next 100", ["101", "25", "10"]]);
  },

  async "a link fills in the box and says what to press, and its text stays text"(
    { page, ask, read, box, press, answers, open },
  ) {
    await ask("53#+1");
    const markup = '<img src=x onerror="document.title=1">';
    const links = [[await page.evaluate(() => location.hash), "53#+1"], ["#q=2^61+1", "2^61+1"]];
    for (const [fragment, line] of [...links, [`#q=${encodeURIComponent(markup)}`, markup]]) {
      await open(fragment);
      deepEqual([await box(), await read(".value")], [line, []]);
      match((await read("#status"))[0], /^Press Go/);
    }
    await press();
    await answers();
    match((await read("#problem"))[0], /<img/);
    equal(await page.$("img"), null);
  },

  async "every control has a name, and the keyboard reaches it"({ page, type, answers, ask, open }) {
    await open();
    await type("91");
    for (const key of ["Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
    deepEqual(await answers(), ["is not prime"]);
    await page.click("#watch summary");
    await ask("list 1e30 --dist 1e4");
    const names = await page.evaluate(() => {
      globalThis.unreached = new Set(
        [...document.querySelectorAll("input, select, summary, button:enabled, [tabindex]")].filter((one) =>
          one.checkVisibility()
        ),
      );
      addEventListener("focusin", ({ target }) => unreached.delete(target));
      unreached.delete(document.activeElement);
      return [...unreached, document.activeElement].map((one) => one.ariaLabel ?? (one.labels?.[0] ?? one).textContent);
    });
    deepEqual(names.filter((name) => !/\w/.test(name)), []);
    for (const _ of names.slice(1)) await page.keyboard.press("Tab");
    deepEqual(await page.evaluate(() => [...unreached].map(({ outerHTML }) => outerHTML)), []);
    await open();
  },

  async "on a phone nothing overflows, a list is short, and the page is dark"({ page, ask, shows }) {
    await page.setViewport({ width: 340, height: 700 });
    await ask("list 1e80 --dist 1e5");
    await shows(".plots", /Gaps/);
    const looks = await page.$eval(
      "html",
      (root) => [root.scrollWidth - root.clientWidth, getComputedStyle(root).backgroundColor],
    );
    deepEqual(looks, [0, "rgb(20, 24, 27)"]);
    ok(await page.$eval(".listing", ({ offsetHeight }) => offsetHeight < 400));
  },

  async "the circles turn by keyboard on a phone, and what is shown keeps the paper's invariant"({ page, shows }) {
    const readShown = () =>
      page.$eval("#watch", (watch) => {
        const all = (within, selector, read) => Array.from(within.querySelectorAll(selector), read);
        const numbers = (kind) => all(watch, `#watch-segment li${kind}`, (cell) => Number(cell.textContent));
        const pairOf = ({ textContent }) => {
          const [p, q, to] = textContent.match(/\d+/g).map(Number);
          return { p, q, to };
        };
        const circles = all(watch, ".circle", (circle) => ({
          order: Number(circle.querySelector("text").textContent),
          current: parseInt(circle.querySelector("[data-roles~=current]").textContent),
          broken: circle.querySelectorAll("[data-roles~=broken] .break").length,
          buckets: all(circle, "li", (bucket) => all(bucket, ".pair", pairOf)),
        }));
        return { numbers: numbers(""), hit: numbers(".hit"), primes: numbers(".prime"), circles };
      });
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const typeStart = async (text) => {
      await page.$eval("#watch-start", (box) => box.select());
      await page.type("#watch-start", `${text}\n`);
    };
    await page.setViewport({ width: 320, height: 640 });
    await page.focus("#watch summary");
    await press("Enter");
    await shows("#watch-status", /^Segment 1 .* from 4993 to 5023/);
    await press("Tab", "5", "Tab");
    await typeStart("2e5");
    await shows("#watch-status", /^Segment 1 .* from 200001 to 200063/);
    await press("Tab");
    for (let step = 0, before; step < 20; step++, await press("Space")) {
      const shown = await readShown();
      checkWatched(shown);
      equal(shown.numbers[0], 200001 + 64 * step);
      ok(shown.circles.every(({ broken }) => broken === 1));
      before?.circles.forEach(({ buckets }, k) =>
        buckets.forEach((bucket, d) => {
          for (const { p, to = d } of bucket) ok(shown.circles[k].buckets[to].some((pair) => pair.p === p));
        })
      );
      before = shown;
    }
    equal(await page.$eval("html", (root) => root.scrollWidth - root.clientWidth), 0);
    await press("Tab", "Enter");
    await shows("#watch-status", /^Segment 23 /);
    await press("Escape");
    await shows("#watch-play", /Play/);
    await typeStart("1e9");
    await shows("#watch-problem", /262144/);
  },
};

for (const [name, launch] of Object.entries(BROWSERS)) {
  Deno.test(`the calculator works in ${name}, and asks for nothing but itself`, async (test) => {
    using downloads = temporaryFolder();
    await using server = serveFolder(site);
    await using browser = await launch(downloads.path, true, { oneCore: true });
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
    // Firefox's driver may block the start of a thread: see support/browsers.ts.
    for (let tries = name === "Firefox" ? 6 : 1; await page.evaluate(() => heard <= 3); tries--) {
      ok(tries > 0, "no thread takes part");
      await userOf(page).start("count 1e16 --tuplet 2");
      await page.waitForFunction(() => heard > 3, { timeout: 20_000 }).catch(() => {});
    }
    await page.click("#stop");
    for (let [before, tries] = [-1, 0]; before !== (before = await page.evaluate(() => heard)); await sleep(1000)) {
      ok(tries++ < 30, "a thread is still at work");
    }
  });
}
