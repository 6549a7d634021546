/** Pipes, signals, disks and workers that fail. These also run on the packaged executable. */

import { deepEqual, equal, match } from "node:assert/strict";
import { ProgressLine } from "../../cli/output/progress_line.ts";
import { SYSTEM } from "../../cli/process/system.ts";
import {
  assertFailure,
  ended,
  fromSource,
  POSIX,
  run,
  sabotaged,
  saidUntil,
  shell,
  spawn,
  succeeds,
  temporaryFolder,
  until,
  withoutForecast,
} from "../support/cli.ts";

const LINUX = Deno.build.os === "linux";

Deno.test("a closed pipe ends an endless listing quietly", async () => {
  for (const threads of [1, 3]) {
    const child = spawn(`list 1e24 -t ${threads}`), reader = child.stdout.getReader();
    match(new TextDecoder().decode((await reader.read()).value), /^2\n3\n5\n/);
    await reader.cancel();
    const said = withoutForecast(await new Response(child.stderr).text());
    deepEqual([said, (await child.status).code], ["", 0]);
  }
});

Deno.test("a signal stops a job of years with exit 130, and leaves no partial file", { ignore: !POSIX }, async () => {
  const jobs = [["list 1e24 -t 2", "SIGINT"], ["count 1e20 1e24", "SIGTERM"], ["goldbach 1e23 -t 1", "SIGINT"], [
    "nth 1e20",
    "SIGINT",
  ]];
  for (const [line, signal] of jobs) {
    using folder = temporaryFolder();
    Deno.writeTextFileSync(folder.file("out"), "old");
    const child = spawn(`${line} -o out`, { cwd: folder.path });
    await until(() => folder.names().length > 1);
    child.kill(signal);
    const { code, out, err } = await ended(child);
    deepEqual([code, out, err, folder.names(), Deno.readTextFileSync(folder.file("out"))], [
      130,
      "",
      "",
      ["out"],
      "old",
    ]);
  }
});

Deno.test("a signal is handled while a reader holds the output up", { ignore: !POSIX }, async () => {
  const child = spawn("list 1e12"), reader = child.stdout.getReader();
  for (let bytes = 0; bytes < 1e5;) bytes += (await reader.read()).value.length;
  child.kill("SIGINT");
  equal((await child.status).code, 130);
  await Promise.all([reader.cancel(), child.stderr.cancel()]);
});

Deno.test("a full disk is exit 1", { ignore: !LINUX }, async () => {
  for (const line of ["count 100", "list 1e9 -t 2", "--help"]) {
    assertFailure(await shell(`"$@" ${line} >/dev/full`), 1, /cannot write standard output: No space/);
  }
});

Deno.test("a file that cannot be finished does not appear", { ignore: !POSIX }, async () => {
  using folder = temporaryFolder();
  for (const line of ["list 1e9 -t 2", "table -l 20 -f 0 -n 200"]) {
    assertFailure(
      await shell(`ulimit -f 20000; "$@" ${line} -o out`, { cwd: folder.path }),
      1,
      /cannot write out: File too large/,
    );
  }
  deepEqual(folder.names(), []);
});

Deno.test("a table too big for its disk, or a path that cannot be written, fails before any work", async () => {
  using folder = temporaryFolder();
  const cwd = folder.path;
  assertFailure(
    await run("table -l 30 -f 0 -n 1e12 -o out", { cwd }),
    1,
    /takes 134217728000000000000 bytes.*space for/,
  );
  assertFailure(await run("count 1e24 -o missing/out", { cwd }), 1, /cannot write missing\/out/);
  assertFailure(await run("count 1e24 -o .", { cwd }), 1, /cannot write \./);
  assertFailure(
    await run("count 1e24 --checkpoint missing/state", { cwd }),
    1,
    /cannot save checkpoint missing\/state/,
  );
  deepEqual(folder.names(), []);
});

Deno.test(
  "-o writes through a link and into a device or a pipe, and keeps a file's mode",
  { ignore: !POSIX },
  async () => {
    using folder = temporaryFolder();
    Deno.writeTextFileSync(folder.file("real"), "old", { mode: 0o600 });
    Deno.symlinkSync("real", folder.file("link"));
    await succeeds("count 100 -o link", { cwd: folder.path });
    deepEqual([Deno.readTextFileSync(folder.file("real")), Deno.statSync(folder.file("real")).mode & 0o777], [
      "25\n",
      0o600,
    ]);
    equal(await succeeds("count 100 -o /dev/null"), "");
    equal((await shell('mkfifo pipe; "$@" count 100 -o pipe & cat pipe', { cwd: folder.path })).out, "25\n");
  },
);

Deno.test("a failed allocation is exit 1, on one thread or several", async () => {
  const command = fromSource("--v8-flags=--wasm-max-mem-pages=200");
  for (const threads of [1, 2]) {
    assertFailure(await run(`count 1e18 -d 1e10 -t ${threads}`, { command }), 1, /out of memory/);
  }
});

function withWorker(source) {
  const url = JSON.stringify(`data:text/javascript,${encodeURIComponent(source)}`);
  return sabotaged(`globalThis.Worker = class extends Worker { constructor(_, options) { super(${url}, options); } };`);
}

Deno.test("a worker that cannot load leaves the work to the main thread, alone or in a shared block", async () => {
  const command = withWorker("syntax error");
  equal(await succeeds("count 1e9 -t 2 --method sieve", { command }), "50847534\n");
  equal(await succeeds("count 1e18 -d 2^30 -t 2", { command }), "25906065\n");
});

Deno.test("a worker that dies in its part is exit 1 and no count", async () => {
  const command = withWorker(
    "onmessage = ({ data }) => { if (data.unit) throw new Error('dead'); postMessage({ ready: true }); }",
  );
  // Each job is so long that the main thread cannot finish it before a late worker is ready.
  for (const line of ["count 1e13 --tuplet 2 -t 2", "count 1e22 -d 4e9 -t 2"]) {
    const { code, out, err } = await run(line, { command });
    deepEqual([code, out], [1, ""]);
    match(err, /^circlesieve: a worker failed/m);
  }
});

Deno.test("the progress line waits half a second, and measures a resumed job from where it began", () => {
  const [now, write] = [performance.now, Deno.stderr.writeSync];
  let clock = 0, shown = "";
  performance.now = () => clock;
  Deno.stderr.writeSync = (bytes) => (shown += new TextDecoder().decode(bytes), bytes.length);
  try {
    const line = new ProgressLine(SYSTEM, 1e24);
    line.show({ fraction: 0.5 });
    equal(shown, "");
    clock = 1000;
    line.show({ fraction: 0.5 + 2 ** -40 });
    equal(shown, "\r50.0%  9.1e11 numbers/s  1.7e4 years left\r");
    line.clear();
    match(shown, /\r {41}\r$/);
  } finally {
    [performance.now, Deno.stderr.writeSync] = [now, write];
  }
});

Deno.test("on a terminal a job of years shows its time left, unless it is quiet", async () => {
  // The clock runs ten times too fast, so that on any machine the quiet job lasts until a line would be due.
  const command = sabotaged(`Deno.stderr.isTerminal = () => true;
    const now = performance.now.bind(performance);
    performance.now = () => 10 * now();`);
  // The forecast, and lines that have no rate yet, may come first.
  const timeLeft = /\r0\.0%[^\r\n]* years left *\r/;
  match(await saidUntil(timeLeft, "count 1e24", { command }), timeLeft);
  equal((await run("count 6e9 -t 1 -q --method sieve", { command })).err, "");
});

Deno.test("with only the permissions to read and write, it still works", async () => {
  const command = [Deno.execPath(), "run", "--allow-read", "--allow-write", "--no-prompt", fromSource().at(-1)];
  using folder = temporaryFolder();
  equal(await succeeds("list 1e6", { command }), await succeeds("list 1e6"));
  equal(await succeeds("count 100 -o out --checkpoint state", { command, cwd: folder.path }), "");
  equal(Deno.readTextFileSync(folder.file("out")), "25\n");
});
