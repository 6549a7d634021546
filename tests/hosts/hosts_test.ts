/** The npm package, installed outside the checkout, on each host. Needs Node with npm, and Chromium. */

import { deepEqual, equal, match, ok } from "node:assert/strict";
import { join } from "node:path";
import config from "../../deno.json" with { type: "json" };
import { ROOT, WORKER } from "../../tools/deno.ts";
import { run, spawn, succeeds, temporaryFolder } from "../support/cli.ts";

const TOOLS = ["node@26.10.0", "bun@1.5.0", "typescript@7.1.2", "vite@8.4.4"];

const project = temporaryFolder(), DENO = Deno.execPath();
addEventListener("unload", () => project[Symbol.dispose]());

const inProject = (command, args, options) => succeeds(args, { command: [command], cwd: project.path, ...options });
const write = (name, text) => Deno.writeTextFileSync(project.file(name), text);

/** The program that a package ships for this platform. Its install script, which would only link it, is not run. */
function shipped(pattern, name) {
  const folders = ["node_modules", "node_modules/@oven"].flatMap((parent) =>
    [...Deno.readDirSync(project.file(parent))].map((entry) => `${parent}/${entry.name}`)
  );
  return project.file(`${folders.find((folder) => pattern.test(folder))}/bin/${name}`);
}

function assertPassed({ ran, failures }) {
  deepEqual(failures, []);
  ok(ran > 5);
}

Deno.test("deno task pack writes a package with no dependencies and no scripts, which npm installs", async () => {
  await succeeds(["task", "pack", "--output", project.path], { command: [DENO], cwd: ROOT });
  write("package.json", '{ "type": "module" }');
  const tools = TOOLS.map((tool) => tool.replace("node@", `node-${Deno.build.os}-${process.arch}@`));
  await inProject("npm", ["install", "--ignore-scripts", `./circlesieve-${config.version}.tgz`, ...tools]);
  const manifest = JSON.parse(Deno.readTextFileSync(project.file("node_modules/circlesieve/package.json")));
  deepEqual(Object.keys(manifest).filter((key) => /dependencies|scripts/i.test(key)), []);
  match(Deno.readTextFileSync(project.file("node_modules/circlesieve/LICENSE")), /^MIT[^]*circlesieve authors/);
  for (const name of ["suite.js", "server.js", "browser.js"]) {
    Deno.copyFileSync(new URL(name, import.meta.url), project.file(name));
  }
  Deno.copyFileSync(join(ROOT, "tests/support/reference.ts"), project.file("reference.js"));
});

const RUNTIMES = {
  "this machine's Node": () => ["node"],
  "a current Node": () => [shipped(/node-(linux|darwin)/, "node")],
  "Bun": () => [shipped(/bun-(linux|darwin)-[^-]*$/, "bun")],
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

/** Opens a page of the project in headless Chromium, and returns what it posts. */
async function inBrowser(page) {
  const { promise, resolve, reject } = Promise.withResolvers();
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const { pathname } = new URL(request.url);
    if (request.method === "POST") return new Response(resolve(await request.json()));
    const headers = { "content-type": pathname.endsWith(".js") ? "text/javascript" : "text/html" };
    return Deno.readFile(project.file(pathname)).then(
      (bytes) => new Response(bytes, { headers }),
      () => new Response(null, { status: 404 }),
    );
  });
  const flags =
    "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update disable-sync";
  const args = [
    ...flags.split(" "),
    `user-data-dir=${project.file("profile")}`,
    ...Deno.uid() === 0 ? ["no-sandbox"] : [],
  ];
  const browser = spawn([...args.map((flag) => `--${flag}`), `http://127.0.0.1:${server.addr.port}/${page}`], {
    command: [Deno.env.get("CHROMIUM") ?? "chromium"],
    stdout: "null",
    stderr: "null",
  });
  const limit = setTimeout(() => reject(new Error("The page posted nothing")), 300_000);
  try {
    return await promise;
  } finally {
    clearTimeout(limit);
    browser.kill();
    await browser.status;
  }
}

const SHOWN = ["Cancelled", "78,498 primes", '"1.5" is not a whole number', "2^3 × 3 × 5^3"];
const PAGE = '<body><script type="module" src="./browser.js"></script>';

Deno.test("they pass in Chromium with no special headers, and the example page works", async () => {
  const imports = { circlesieve: "/node_modules/circlesieve/index.js" };
  write("plain.html", `<script type="importmap">${JSON.stringify({ imports })}</script>${PAGE}`);
  const outcome = await inBrowser("plain.html");
  assertPassed(outcome);
  deepEqual([outcome.shown, outcome.crossOriginIsolated], [SHOWN, false]);
});

Deno.test("they pass, on threads, after a build by Vite with no configuration", async () => {
  write("index.html", PAGE);
  await inProject(RUNTIMES["a current Node"]()[0], ["node_modules/vite/bin/vite.js", "build", "--base", "./"]);
  assertPassed(await inBrowser("dist/index.html"));
});

Deno.test("a consumer type-checks against the declarations, and a wrong one does not", async () => {
  const names = Object.keys(await import("../../core/mod.ts"));
  write(
    "consumer.ts",
    `import { ${names}, type Gap, type RunOptions, type Sequence } from "circlesieve";
    const options: RunOptions = { threads: 2, signal: new AbortController().signal };
    export const count: bigint = await countPrimes(0, 10n, options), gaps: Gap[] = await primeGaps(0, 100);
    export const small: Sequence<bigint> = primes(0, 10);
    // @ts-expect-error a string is no integer
    isPrime("7");`,
  );
  const flags = "--noEmit --strict --target es2022 --module nodenext consumer.ts";
  await inProject(RUNTIMES["a current Node"]()[0], `node_modules/typescript/bin/tsc ${flags}`);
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
