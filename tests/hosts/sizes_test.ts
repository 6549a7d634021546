/** What one import from the npm package weighs in a page. Needs Node with npm, and Chromium. */

import { deepEqual, doesNotMatch, equal, ok } from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { BROWSERS, serveFolder } from "../support/browsers.ts";
import { BUNDLERS, CURRENT_NODE, installedProject } from "../support/project.ts";

const project = await installedProject([CURRENT_NODE, ...BUNDLERS]);

function assertAtMost(kilobytes, paths) {
  const bytes = paths.reduce((sum, path) => sum + gzipSync(Deno.readFileSync(project.file(path))).length, 0);
  ok(bytes <= 1000 * kilobytes, `${bytes} bytes, gzipped`);
}

/** Builds a page that shows the value of a call, and returns the names of its workers' files. */
async function buildWithVite(name, args) {
  project.write("index.html", '<body><script type="module" src="./page.js"></script>');
  project.write(
    "page.js",
    `import { ${name} } from "circlesieve";
    Promise.resolve(${name}(${args})).then((value) => document.body.innerHTML = "<output>" + value + "</output>");`,
  );
  await project.within(project.node(), "node_modules/vite/bin/vite.js build --base ./");
  return Array.from(Deno.readDirSync(project.file("dist/assets")), ({ name }) => name).filter((n) => /worker-/.test(n));
}

const SINGLE_THREADED = [
  ["isPrime", "2n ** 521n - 1n", "true", 60],
  ["primeArray", "10, 20", "11,13,17,19", 50],
  ["gcd", "12, 18", "6", 3],
  ["modPow", "2, 10, 1000", "24", 3],
  ["modInverse", "3, 7", "5", 3],
  ["integerRoot", "1000, 3", "10", 3],
  ["jacobi", "3, 7", "-1", 3],
];

for (const [name, args, value, kilobytes] of SINGLE_THREADED) {
  Deno.test(`${name} alone weighs at most ${kilobytes} kB, and has no worker`, async () => {
    project.write("one.js", `import { ${name} } from "circlesieve"; console.log(String(${name}(${args})));`);
    await project.within("node_modules/.bin/esbuild", "one.js --bundle --minify --log-level=error --outfile=out.js");
    equal(await project.within("node", "out.js"), `${value}\n`);
    assertAtMost(kilobytes, ["out.js"]);
    doesNotMatch(Deno.readTextFileSync(project.file("out.js")), /new Worker|circlesieve_worker/);
    deepEqual(await buildWithVite(name, args), []);
  });
}

for (const [stop, count] of [["1e6", "78498"], ["1e12", "37607912018"]]) {
  Deno.test(`a page loads at most 100 kB to count to ${stop}, and its build has one worker`, async () => {
    equal((await buildWithVite("countPrimes", `0, ${stop}`)).length, 1);
    await using server = serveFolder(project);
    await using browser = await BROWSERS.Chromium(project.path, false);
    const page = await browser.newPage();
    await page.goto(`${server.origin}/dist/index.html`);
    await page.waitForSelector("output", { timeout: 600_000 });
    equal(await page.$eval("output", ({ textContent }) => textContent), count);
    assertAtMost(100, server.requests.filter((path) => path.endsWith(".js")));
  });
}
