/** The library, from the npm package, on each host and through each bundler. Needs Node with npm, and the browsers. */

import { deepEqual, equal, match, ok } from "node:assert/strict";
import { join } from "node:path";

import { ROOT, WORKER } from "../../tools/deno.ts";
import { BROWSERS, ISOLATING, serveFolder } from "../support/browsers.ts";
import { run, succeeds, temporaryFolder } from "../support/cli.ts";
import { BUN, BUNDLERS, CURRENT_NODE, installedProject } from "../support/project.ts";
import { textInWebKit } from "../support/webkit.ts";

const DENO = Deno.execPath();
const project = await installedProject([CURRENT_NODE, BUN, "typescript@7.1.2", ...BUNDLERS]);
const { within: inProject, write } = project;
for (const name of ["suite.js", "server.js", "browser.js"]) {
  Deno.copyFileSync(new URL(name, import.meta.url), project.file(name));
}
Deno.copyFileSync(join(ROOT, "tests/support/reference.ts"), project.file("reference.js"));

function assertPassed({ ran, failures }) {
  deepEqual(failures, []);
  ok(ran > 5);
}

const RUNTIMES = {
  "this machine's Node": () => ["node"],
  "a current Node": () => [project.node()],
  "Bun": () => [project.bun()],
  "Deno": () => [DENO, "run", "--allow-all"],
};

Object.entries(RUNTIMES).forEach(([name, command], index) =>
  Deno.test(`the library's tests pass in ${name}`, async () => {
    const { code, out, err } = await run(["server.js", `state-${index}.json`], {
      command: command(),
      cwd: project.path,
    });
    deepEqual([code, err], [0, ""]);
    assertPassed(JSON.parse(out));
  })
);

/** Each opens a page, and resolves to the text of its output. */
const READERS = {
  ...Object.fromEntries(
    Object.entries(BROWSERS).map(([name, launch]) => [name, async (url) => {
      await using browser = await launch(project.path, false);
      const page = await browser.newPage();
      await page.goto(url);
      await page.waitForSelector("output", { timeout: 600_000 });
      return await page.$eval("output", ({ textContent }) => textContent);
    }]),
  ),
  WebKitGTK: (url) => textInWebKit(url, "output"),
};

/** Opens a page of the project, and returns the outcome of the suite that it runs. */
async function inBrowser(read, path, headers) {
  await using server = serveFolder(project, headers);
  return JSON.parse(await read(`${server.origin}/${path}`));
}

const PAGE = '<body><script type="module" src="./browser.js"></script>';

for (const [name, read] of Object.entries(READERS)) {
  for (const isIsolated of [false, true]) {
    Deno.test(`they pass in ${name}, ${isIsolated ? "cross-origin isolated" : "with no special headers"}`, async () => {
      const imports = { circlesieve: "/node_modules/circlesieve/index.js" };
      write("plain.html", `<script type="importmap">${JSON.stringify({ imports })}</script>${PAGE}`);
      const outcome = await inBrowser(read, "plain.html", isIsolated ? ISOLATING : {});
      assertPassed(outcome);
      equal(outcome.crossOriginIsolated, isIsolated);
    });
  }
}

Deno.test("they pass, on threads, after a build by Vite with no configuration", async () => {
  write("index.html", PAGE);
  await inProject(project.node(), ["node_modules/vite/bin/vite.js", "build", "--base", "./"]);
  assertPassed(await inBrowser(READERS.Chromium, "dist/index.html"));
});

/** A program that prints a count, how many workers became ready for it, and what the probe then finds. */
const COUNTER = `let ready = 0;
  process.on("worker", (worker) => worker.on("message", (message) => message.ready && ready++));
  library.countPrimes(0, 1e10, { tuplet: 2, threads: 2 })
    .then(async (count) => console.log(String(count), String(ready), (await library.probeThreads()).failure ?? "fine"));`;
write("required.cjs", `const library = require("circlesieve"); ${COUNTER}`);
write("imported.js", `import * as library from "circlesieve"; ${COUNTER}`);

const ESBUILD = "node_modules/esbuild/bin/esbuild --bundle --log-level=error --outfile=OUT";
const WEBPACK =
  "node_modules/webpack/bin/webpack.js --target node --mode production --output-filename app.cjs -o FOLDER";

/** Bundles a program into a folder where it finds nothing else, and returns what it prints there. */
async function bundledOutput(line, name = "app.cjs") {
  using folder = temporaryFolder();
  await inProject(project.node(), line.replace("OUT", folder.file(name)).replace("FOLDER", folder.path));
  return await succeeds(name, { command: ["node"], cwd: folder.path });
}

Deno.test("a CommonJS project has its threads, even where require cannot load an ES module", async () => {
  equal(await inProject("node", "--no-experimental-require-module required.cjs"), "27412679 1 fine\n");
});

for (const entry of ["./required.cjs", "./imported.js"]) {
  Deno.test(`${entry} keeps its threads through esbuild and webpack for Node`, async () => {
    equal(await bundledOutput(`${ESBUILD} --platform=node --minify ${entry}`), "27412679 1 fine\n");
    equal(await bundledOutput(`${ESBUILD} --platform=node --format=esm ${entry}`, "app.mjs"), "27412679 1 fine\n");
    equal(await bundledOutput(`${WEBPACK} ${entry}`), "27412679 1 fine\n");
  });
}

Deno.test("the library's tests pass after webpack has minified it", async () => {
  write(
    "whole.cjs",
    `const workers = { started: 0, stopped: 0, reports: 0 };
    process.on("worker", (worker) => worker.on("message", (message) => message.finished && workers.reports++));
    import(/* webpackMode: "eager" */ "./suite.js")
      .then(({ runSuite }) => runSuite(require("circlesieve"), { workers, file: "state" }))
      .then((outcome) => console.log(JSON.stringify(outcome)));`,
  );
  assertPassed(JSON.parse(await bundledOutput(`${WEBPACK} ./whole.cjs`)));
});

Deno.test("a bundle that has lost its threads still counts, and the probe says so", async () => {
  match(
    await bundledOutput(`${ESBUILD} --platform=neutral --format=cjs imported.js`),
    /^27412679 0 a worker could not/,
  );
});

Deno.test("a consumer type-checks against the declarations, and a wrong one does not", async () => {
  const names = Object.keys(await import("../../core/mod.ts"));
  write(
    "consumer.ts",
    `import { ${names}, type Gap, type RunOptions, type Sequence } from "circlesieve";
    import "circlesieve/worker";
    const options: RunOptions = { threads: 2, signal: new AbortController().signal };
    export const count: bigint = await countPrimes(0, 10n, options), gaps: Gap[] = await primeGaps(0, 100);
    export const small: Sequence<bigint> = primes(0, 10);
    // @ts-expect-error a string is no integer
    isPrime("7");`,
  );
  write("required.cts", 'import library = require("circlesieve"); export const prime: bigint = library.nextPrime(7);');
  const flags = "--noEmit --strict --target es2022 --module nodenext consumer.ts required.cts";
  await inProject(project.node(), `node_modules/typescript/bin/tsc ${flags}`);
});

Deno.test("after deno bundle it counts in silence on one thread, and on several with the worker beside it", async () => {
  using folder = temporaryFolder();
  const options = { command: [DENO], cwd: folder.path };
  Deno.writeTextFileSync(
    folder.file("app.ts"),
    `import { countPrimes } from ${JSON.stringify(join(ROOT, "core/mod.ts"))};
    let ready = 0;
    globalThis.Worker = class extends Worker {
      constructor(...args) { super(...args); this.addEventListener("message", ({ data }) => data.ready && ready++); }
    };
    console.log(String(await countPrimes(0, 1e10, { tuplet: 2, threads: 2 })), String(ready));`,
  );
  await succeeds("bundle -o out/app.js app.ts", options);
  const outcome = () => run("run --allow-read out/app.js", options).then(({ out, err }) => out + err);
  equal(await outcome(), "27412679 0\n");
  await succeeds(["bundle", "-o", "out/circlesieve_worker.ts", join(ROOT, WORKER)], options);
  equal(await outcome(), "27412679 1\n");

  // With this stand-in for the runtime, everything is embedded as usual, but the output does not run.
  await succeeds("compile --no-check --output app app.ts", { ...options, env: { DENORT_BIN: DENO } });
  await succeeds(["-qaF", "export function serve(works", "app"], { ...options, command: ["grep"] });
});
