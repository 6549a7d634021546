/** Older releases of Deno: the least that is supported, one before it, and one that compiles with no download. */

import { equal, match } from "node:assert/strict";
import { MAIN, ROOT } from "../../tools/deno.ts";
import { COMPILE_FLAGS } from "../../tools/native.ts";
import { assertFailure, run, shell, succeeds, temporaryFolder } from "../support/cli.ts";

const home = temporaryFolder();
addEventListener("unload", () => home[Symbol.dispose]());
const ignore = Deno.build.os !== "linux";

/** Options that run a release of Deno from npm in the checkout, with a cache of its own. */
async function release(version) {
  const script = `mkdir ${version} && cd ${version} && tar -xzf "$(npm pack --silent "$1")" && chmod +x package/deno`;
  equal((await shell(script, { command: [`@deno/linux-${process.arch}-glibc@${version}`], cwd: home.path })).code, 0);
  return {
    command: [home.file(`${version}/package/deno`)],
    cwd: ROOT,
    env: { DENO_DIR: home.file(`${version}/cache`) },
  };
}

async function assertTooOld(options) {
  for (const task of ["start count 100", "install"]) {
    assertFailure(await run(`task -q ${task}`, options), 1, /needs Deno 2\.4\.0 or later, not \d/);
  }
}

Deno.test("the least Deno runs the command on threads, and installs it", { ignore }, async () => {
  const options = await release("2.4.0");
  equal(await succeeds("task -q start count 1e10 --tuplet 2 -t 2", options), "27412679\n");
  await succeeds("task -q install", { ...options, env: { ...options.env, DENO_INSTALL_ROOT: home.path } });
  const installed = { command: [home.file("bin/circlesieve")], env: { XDG_CACHE_HOME: home.path } };
  match(await succeeds("isprime --prove 10^50+151", installed), /: prime\n$/);
});

Deno.test(
  "the Deno before it is refused in one line",
  { ignore },
  async () => await assertTooOld(await release("2.3.7")),
);

/** conda-forge's Deno 1.37.2, which is its own runtime. CI must name it, and elsewhere its tests are skipped. */
const DENO_1 = Deno.env.get("DENO_1");
const lacksDeno1 = { ignore: !DENO_1 && !Deno.env.has("EVERY_TEST") };
const withDeno1 = { command: [DENO_1], cwd: ROOT, env: { DENO_DIR: home.file("cache"), DENO_INSTALL_ROOT: home.path } };

Deno.test("so is Deno 1", lacksDeno1, () => assertTooOld(withDeno1));

/** What Deno 1.37.2 lacks. It also counts the units that workers finish, and says so at the exit. */
const SHIMS = `
  for (const stream of [Deno.stdin, Deno.stdout, Deno.stderr]) stream.isTerminal = () => Deno.isatty(stream.rid);
  Deno.FsFile.prototype.syncSync = function () { Deno.fsyncSync(this.rid); };
  Deno.FsFile.prototype.sync = function () { return Deno.fsync(this.rid); };
  globalThis.setImmediate = (callback) => setTimeout(callback);
  const query = Deno.permissions.querySync.bind(Deno.permissions);
  Deno.permissions.querySync = (what) => what.name === "import" ? { state: "granted" } : query(what);
  Object.defineProperty(Deno, "version", { value: { deno: "9.0.0" } });
  Object.defineProperty(Deno, "build", { value: { ...Deno.build, standalone: true } });
  // Its embedded modules are no files.
  const { statSync } = Deno;
  Deno.statSync = (path) => path instanceof URL ? { isFile: true } : statSync(path);
  let finished = 0;
  globalThis.Worker = class extends Worker {
    constructor(...args) { super(...args); this.addEventListener("message", ({ data }) => data.finished && finished++); }
  };
  addEventListener("unload", () => finished > 0 && console.error("workers took part"));`;

Deno.test(
  "an executable that deno compile really made runs without its source, and with its workers",
  lacksDeno1,
  async () => {
    using source = temporaryFolder();
    await succeeds(["-R", "main.ts", "cli", "core", source.path], { command: ["cp"], cwd: ROOT });
    Deno.writeTextFileSync(source.file("shims.js"), SHIMS);
    Deno.writeTextFileSync(source.file("entry.js"), `import "./shims.js"; import "./${MAIN}";`);
    const flags = ["--no-check", ...COMPILE_FLAGS, "--output", home.file("compiled"), "entry.js"];
    await succeeds(["compile", ...flags], { ...withDeno1, cwd: source.path });
    await succeeds(["-r", "main.ts", "cli", "core"], { command: ["rm"], cwd: source.path });
    const compiled = { command: [home.file("compiled")], cwd: home.path, clearEnv: true };
    const { code, out, err } = await run("count 2e10 --tuplet 2 -t 2 --checkpoint state", compiled);
    equal(`${code} ${out} ${err}`, "0 51509099\n workers took part\n");
    match(await succeeds("factor 2^128+1", compiled), /: 59649589127497217 5704689200685129054721\n$/);
    equal(
      await succeeds("check", { ...compiled, input: await succeeds("prove 2^89-1", compiled) }),
      `${2n ** 89n - 1n}: prime\n`,
    );
  },
);
