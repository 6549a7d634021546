/** The executables. These take a minute and need a POSIX shell, so `deno task test` leaves them out. */

import { deepEqual, equal, match, ok } from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { HEX } from "../../core/foundation/sieve/wasm.generated.ts";
import { statOf } from "../../core/foundation/store/files.ts";
import { ROOT } from "../../tools/deno.ts";
import { assertFailure, ended, run, shell, spawn, succeeds, temporaryFolder, until } from "../support/cli.ts";
import { isolate } from "../support/executable.ts";

const DENO = [Deno.execPath()];

const home = temporaryFolder(), EXECUTABLE = home.file("a folder/circle sieve");
addEventListener("unload", () => home[Symbol.dispose]());

/** Runs a task with every download sent to a proxy on this machine that refuses it. */
async function task(args, { env = {}, cwd = ROOT } = {}) {
  const proxy = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => new Response(null, { status: 502 }),
  );
  try {
    return await run(["task", ...args], {
      command: DENO,
      cwd,
      env: { HTTPS_PROXY: `http://127.0.0.1:${proxy.addr.port}`, NO_PROXY: "", ...env },
    });
  } finally {
    await proxy.shutdown();
  }
}

/** Options that run the executable with nothing but `env`, and so with neither Deno nor Node on PATH. */
function bare(env, options = {}) {
  return { command: [EXECUTABLE], clearEnv: true, env: { PATH: "/nowhere", ...env }, ...options };
}

function unpackedIn(folder) {
  return [...Deno.readDirSync(folder)].map(({ name }) => join(folder, name));
}

Deno.test("--offline writes one file, which runs with threads from a path with spaces", async () => {
  const { code, err } = await task(["compile", "--offline", "--output", EXECUTABLE]);
  equal(code, 0, err);
  ok(!err.includes("falls back"));
  isolate(EXECUTABLE);
  equal(await succeeds("count 1e9 -t 2 --method sieve", bare({ HOME: home.path })), "50847534\n");
  const [folder, ...others] = unpackedIn(home.file(".cache/circlesieve"));
  match(folder, /\/[0-9a-f]{32}$/);
  deepEqual(others, []);
});

Deno.test("the command-line tests pass on it", async () => {
  const files = ["cli/cli", "cli/failures", "cli/factor_cli", "store/shards", "store/formats"].map((name) =>
    join(ROOT, "tests", `${name}_test.ts`)
  );
  const env = { CIRCLESIEVE: EXECUTABLE, HOME: home.path, XDG_CACHE_HOME: "", PATH: home.file("bin") };
  // The tests' own scripts need these two.
  equal((await shell(`mkdir "${env.PATH}" && ln -s "$(command -v cat)" "$(command -v mkfifo)" "${env.PATH}"`)).code, 0);
  const { code, out } = await run(["test", "--allow-all", "--no-check", ...files], { command: DENO, env });
  equal(code, 0, out);
});

Deno.test("typeset numbers are read, though its bundle is in ASCII", async () => {
  const options = bare({ HOME: home.path });
  equal(await succeeds("count 1×10² − 4", options), "24\n");
  equal(await succeeds("factor", { ...options, input: "2⁴ − 1 1’001" }), "15: 3 5\n1001: 7 11 13\n");
});

Deno.test("it works through a link, beside a hostile deno.json and package.json, with arguments and input intact", async () => {
  using folder = temporaryFolder();
  Deno.symlinkSync(EXECUTABLE, folder.file("link"));
  for (const name of [".npmrc", "deno.json", "package.json"]) Deno.writeTextFileSync(folder.file(name), "{ broken");
  const options = bare({ HOME: home.path }, { command: [folder.file("link")], cwd: folder.path });
  await succeeds(["count", "1 000", "--shard", "1/1", "-o", "a *'b"], options);
  equal(await succeeds("merge", { ...options, input: Deno.readFileSync(folder.file("a *'b")) }), "168\n");
  assertFailure(await run(["count", ""], options), 2, /not a number/);
  deepEqual(folder.names(), [".npmrc", "a *'b", "deno.json", "link", "package.json"]);
});

Deno.test("many first runs at once all succeed, and leave one folder", async () => {
  using cache = temporaryFolder();
  const outputs = await Promise.all(
    Array.from(
      { length: 8 },
      () => succeeds("count 1e9 -t 2 --method sieve", bare({ XDG_CACHE_HOME: cache.path }, {})),
    ),
  );
  deepEqual(outputs, Array(8).fill("50847534\n"));
  equal(unpackedIn(cache.file("circlesieve")).length, 1);
});

Deno.test("an interrupted unpack, or a cache that has lost a file, is made good", async () => {
  using cache = temporaryFolder();
  const options = bare({ XDG_CACHE_HOME: cache.path }), parent = cache.file("circlesieve");
  // In a session of its own, so that the kill reaches tar too.
  const child = spawn("count 100", { ...options, detached: true });
  await until(() =>
    statOf(parent) && unpackedIn(parent).some((draft) => unpackedIn(draft).some((at) => statOf(join(at, "deno"))))
  );
  Deno.kill(-child.pid, "SIGKILL");
  equal((await ended(child)).out, "");
  equal(await succeeds("count 100", options), "25\n");
  Deno.removeSync(join(unpackedIn(parent).find((path) => !path.includes("unpack.")), "deno"));
  equal(await succeeds("count 100", options), "25\n");
});

Deno.test("without a home that it can write, it unpacks in the temporary folder", async () => {
  using temporary = temporaryFolder();
  for (const env of [{}, { HOME: "/dev/null" }]) {
    equal(await succeeds("count 100", bare({ TMPDIR: temporary.path, ...env })), "25\n");
  }
  deepEqual(temporary.names(), [`circlesieve-${Deno.uid()}`]);
});

Deno.test("it never runs files that another user could have written", async () => {
  const [genuine] = unpackedIn(home.file(".cache/circlesieve"));
  const loosenings = ["chmod 777 $cache", "chmod 770 $cache/..", "chmod 777 $cache/../.."];
  if (Deno.uid() === 0) loosenings.push("chown 12345 $cache", "chown 12345 $cache/../..");
  for (const loosen of ["", ...loosenings]) {
    using folder = temporaryFolder();
    const plant = `cache=circlesieve/$(basename "$1"); mkdir -m 700 circlesieve $cache; cp -R "$1"/[!d]* $cache
      printf '#!/bin/sh\\necho planted' >$cache/deno; chmod 755 $cache/deno; ${loosen}`;
    equal((await shell(plant, { command: [genuine], cwd: folder.path })).code, 0);
    // The first round shows that the planted file would run.
    equal(
      await succeeds("count 100", bare({ XDG_CACHE_HOME: folder.path, HOME: home.path })),
      loosen ? "25\n" : "planted\n",
    );
  }
});

Deno.test("plain compile falls back when the download fails, and says so", async () => {
  using folder = temporaryFolder();
  // An empty cache has neither the runtime nor the bundler.
  const output = folder.file("out"), env = { DENO_DIR: folder.file("cache") };
  const { code, err } = await task(["compile", "--output", output], { env });
  equal(code, 0, err);
  match(err, /could not download its runtime.*offline form[^]*bundler is not available/);
  equal(
    await succeeds("count 1e9 -t 2 --method sieve", bare({ HOME: folder.path }, { command: [output] })),
    "50847534\n",
  );
});

Deno.test("it does not fall back for another platform, or on any other failure", async () => {
  using folder = temporaryFolder();
  const attempts = [[["--target", "x86_64-pc-windows-msvc"], {}], [["--target", "nonsense"], {}], [[], {
    DENORT_BIN: folder.file("none"),
  }]];
  for (const [args, env] of attempts) {
    equal((await task(["compile", ...args, "--output", folder.file("out")], { env })).code, 1);
  }
  deepEqual(folder.names(), []);
});

Deno.test("deno compile embeds the worker and the Wasm, its permissions, and no build or test code", async () => {
  using folder = temporaryFolder();
  const output = folder.file("out");
  Deno.writeTextFileSync(output, "an earlier build");
  // With this stand-in for the runtime, everything is embedded as usual, but the output does not run.
  const { code, err } = await task(["compile", "--output", output], { env: { DENORT_BIN: Deno.execPath() } });
  equal(code, 0, err);
  const holds = async (text) => (await shell('grep -qaF -- "$2" "$1"', { command: [output, text] })).code === 0;
  const worker = Deno.readTextFileSync(join(ROOT, "core/foundation/run/serve.ts")).match(/export function serve.*/)[0];
  for (
    const text of [
      worker,
      HEX.slice(0, 200),
      '"allow_read":[]',
      '"allow_write":[]',
    ]
  ) {
    ok(await holds(text), text);
  }
  for (const text of ["npm:binaryen", "parseRecords"]) ok(!await holds(text), text);
});

Deno.test("after a clone, deno task install puts a circlesieve on PATH that outlives the clone", async () => {
  using folder = temporaryFolder();
  await succeeds(["clone", "--quiet", pathToFileURL(ROOT).href, folder.file("clone")], { command: ["git"] });
  const { code, err } = await task(["install"], {
    cwd: folder.file("clone"),
    env: { DENO_INSTALL_ROOT: folder.file("root") },
  });
  equal(code, 0, err);
  Deno.removeSync(folder.file("clone"), { recursive: true });
  equal(
    (await shell("circlesieve count 1e9 -t 2 --method sieve", bare({ HOME: home.path, PATH: folder.file("root/bin") })))
      .out,
    "50847534\n",
  );
});
