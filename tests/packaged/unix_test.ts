/** The executable as a cluster treats it. Needs Linux; the tests that mount something also need root. */

import { deepEqual, equal, match, ok } from "node:assert/strict";
import { linksFrom, statOf } from "../../core/store/files.ts";
import { writeOffline } from "../../tools/offline.ts";
import { assertFailure, ended, run, shell, sleep, spawn, temporaryFolder, until } from "../support/cli.ts";
import { isolate } from "../support/executable.ts";

const home = temporaryFolder(), EXECUTABLE = home.file("circlesieve");
addEventListener("unload", () => home[Symbol.dispose]());

const LINUX = Deno.build.os === "linux";
const works = async (script) => LINUX && (await shell(script)).code === 0;
const CAN_MOUNT = await works("unshare -m true"),
  HAS_BUSYBOX = await works("busybox true"),
  HAS_STRACE = await works("strace true");
const ENV = { HOME: home.path, XDG_CACHE_HOME: "", PATH: `${home.path}:${Deno.env.get("PATH")}`, SHELL: "/bin/bash" };
if (LINUX) {
  await writeOffline(EXECUTABLE);
  isolate(EXECUTABLE);
}

/** Each test has a folder, and `sh` runs a bash script there that finds circlesieve on PATH. */
function test(name, body, needs = true) {
  Deno.test(name, { ignore: !LINUX || !needs }, async () => {
    using folder = temporaryFolder();
    const options = { cwd: folder.path, env: ENV };
    const sh = (script, before = []) =>
      run(["-c", script], { ...options, command: [...before, "bash", "-o", "pipefail"] });
    await body({
      folder,
      options,
      sh,
      mounting: (script) => sh(script, ["unshare", "-m"]),
      read: (name) => Deno.readTextFileSync(folder.file(name)),
    });
  });
}

function assertPrints({ code, out, err }, expected) {
  deepEqual([code, out, err], [0, expected, ""]);
}

/** Runs a script on a terminal of its own, which closes when the child is killed. */
function onTerminal(script, options) {
  const io = { stdin: "piped", stdout: "null", stderr: "null" };
  return spawn(["-qec", script, "/dev/null"], { ...options, ...io, command: ["script"] });
}

async function hangUp(terminal) {
  terminal.kill("SIGKILL");
  await Promise.all([terminal.status, terminal.stdin.close()]);
}

function nextOf(folder) {
  return statOf(folder.file("state")) ? BigInt(JSON.parse(Deno.readTextFileSync(folder.file("state"))).next) : -1n;
}

function isRunning(pid) {
  return statOf(`/proc/${pid}`) && !/\) Z /.test(Deno.readTextFileSync(`/proc/${pid}/stat`));
}

const LONG = "count 1e15 --tuplet 2 -t 1 --checkpoint state -o out";

test("under nohup it goes on when the terminal closes", async ({ folder, options, read }) => {
  const terminal = onTerminal(`nohup circlesieve ${LONG} & echo $! >pid; wait`, options);
  await until(() => nextOf(folder) >= 0n);
  await hangUp(terminal);
  const [pid, before] = [Number(read("pid")), nextOf(folder)];
  Deno.kill(pid, "SIGHUP");
  await until(() => !isRunning(pid) || nextOf(folder) > before);
  ok(isRunning(pid));
  Deno.kill(pid, "SIGTERM");
  await until(() => !isRunning(pid));
  deepEqual(folder.names(), ["nohup.out", "pid", "state"]);
});

test("while it writes to the terminal, a hang-up leaves the checkpoint and nothing else", async ({ folder, options, read }) => {
  const terminal = onTerminal(`echo $$ >pid; exec circlesieve ${LONG}`, options);
  await until(() => nextOf(folder) >= 0n);
  await hangUp(terminal);
  await until(() => !isRunning(Number(read("pid"))));
  deepEqual(folder.names(), ["pid", "state"]);
});

test("Ctrl-C on a terminal stops the loop around it", async ({ folder, options }) => {
  const terminal = onTerminal(`for i in 1 2; do circlesieve ${LONG} --shard $i/2; touch went-on; done`, options);
  await until(() => nextOf(folder) >= 0n);
  const keys = terminal.stdin.getWriter();
  await keys.write(Uint8Array.of(3));
  equal((await terminal.status).code, 130);
  await keys.close();
  deepEqual(folder.names(), ["state"]);
});

test("SIGUSR1 opens no port and stops nothing, and SIGUSR2 tidies up", async ({ folder, options }) => {
  const child = spawn(LONG, { ...options, command: [EXECUTABLE] });
  await until(() => nextOf(folder) > 18n);
  child.kill("SIGUSR1");
  await sleep(500);
  const sockets = [...Deno.readDirSync(`/proc/${child.pid}/fd`)].flatMap(({ name }) =>
    linksFrom(`/proc/${child.pid}/fd/${name}`).at(-1).match(/(?<=socket:\[)\d+/) ?? []
  );
  const tcp = Deno.readTextFileSync("/proc/net/tcp").split(/\s+/);
  deepEqual(sockets.filter((inode) => tcp.includes(inode)), []);
  child.kill("SIGUSR2");
  const { signal, err } = await ended(child);
  deepEqual([signal, err, folder.names()], ["SIGUSR2", "", ["state"]]);
});

test("/dev/shm, descriptors and process substitution work as any other path", async ({ sh }) => {
  assertPrints(
    await sh(`set -e; shm=$(mktemp -d -p /dev/shm); trap 'rm -r $shm' EXIT
      circlesieve count 100 --shard 1/1 --checkpoint $shm/c -o $shm/s; circlesieve merge $shm/s
      TMPDIR=$shm circlesieve table -l 4 -f 0 -n 1 | xargs stat -c %s
      circlesieve count 10 --checkpoint a -o /dev/null
      circlesieve count 20 --checkpoint b -o >(cat) | cat
      circlesieve merge <(cat $shm/s)
      { echo before >&2; circlesieve count 30 -o /dev/stderr; echo after >&2; } 2>log; cat log
      echo first >three; circlesieve count 40 -o /dev/fd/3 3>>three; cat three`),
    "25\n2\n8\n25\nbefore\n10\nafter\nfirst\n12\n",
  );
});

test("non-blocking streams get and give every byte once", async ({ sh }) => {
  const unblocked = (stream) => `perl -MFcntl -e 'fcntl(${stream}, F_SETFL, O_NONBLOCK); exec @ARGV' circlesieve`;
  const slowSum = "{ sleep 0.5; cksum; }";
  for (const line of ["list 3e7", "list 3e7 --format u64 -t 2", "gaps 1e7 --min 2 --shard 1/1"]) {
    const { out } = await sh(`circlesieve ${line} | cksum`);
    assertPrints(await sh(`${unblocked("STDOUT")} ${line} | ${slowSum}`), out);
    assertPrints(await sh(`${unblocked("STDERR")} ${line} -o /dev/stderr 2>&1 | ${slowSum}`), out);
  }
  assertPrints(await sh(`{ sleep 0.7; circlesieve count 100 --shard 1/1; } | ${unblocked("STDIN")} merge`), "25\n");
  assertPrints(await sh(`${unblocked("STDOUT")} list 1e12 | head -n 1`), "2\n");
});

test("so does a non-blocking socket, of either family", async ({ sh }) => {
  const pairs = [
    "socketpair($w, $r, AF_UNIX, SOCK_STREAM, 0)",
    `$l = IO::Socket::INET->new(Listen => 1, LocalAddr => "127.0.0.1"); $w = IO::Socket::INET->new("127.0.0.1:" . $l->sockport);
      $r = $l->accept; setsockopt($w, SOL_SOCKET, SO_SNDBUF, 4096)`,
  ];
  const relay =
    `if (!fork) { open STDOUT, ">&", $w; fcntl(STDOUT, F_SETFL, O_NONBLOCK); exec @ARGV } close $w; sleep 1; print while <$r>`;
  for (const line of ["list 2e6", "list 2e6 --format u64"]) {
    const { out } = await sh(`circlesieve ${line} | cksum`);
    for (const pair of pairs) {
      assertPrints(await sh(`perl -MIO::Socket -MFcntl -e '${pair}; ${relay}' circlesieve ${line} | cksum`), out);
    }
  }
});

test("no variable that is meant for Node or Deno changes it", async ({ options }) => {
  const env = {
    NODE_OPTIONS: "-r dotenv/config",
    NODE_CHANNEL_FD: "9",
    NODE_DEBUG: "*",
    DENO_V8_FLAGS: "--help",
    DENO_CERT: "/nowhere",
    DENO_LOG: "debug",
    DENO_COVERAGE_DIR: "coverage",
    OTEL_DENO: "true",
  };
  assertPrints(
    await run("count 1e9 -t 2 --method sieve", { ...options, command: [EXECUTABLE], env: { ...ENV, ...env } }),
    "50847534\n",
  );
});

test("-o follows dangling links, and keeps a file's mode and group", async ({ sh }) => {
  const group = Deno.uid() === 0 ? 12345 : Deno.gid();
  assertPrints(
    await sh(`set -e; mkdir sub; ln -s sub/middle link; ln -s ../end sub/middle
      circlesieve count 100 -o link; cat end; readlink link
      umask 077; chmod 664 end; chgrp ${group} end; circlesieve count 10 -o link; stat -c '%a %g' end; cat end; ls -A`),
    `25\nsub/middle\n664 ${group}\n4\nend\nlink\nsub\n`,
  );
});

test(
  "a file that is a mount point is refused before the work, as output or as checkpoint",
  async ({ folder, sh, mounting, read }) => {
    await sh("echo old >real; touch bound; timeout 2 circlesieve count 1e24 --checkpoint state");
    assertFailure(
      await mounting("mount --bind real bound; circlesieve count 1e24 -o bound"),
      1,
      /cannot write bound: it is a mount point/,
    );
    assertFailure(
      await mounting("mount --bind state bound; circlesieve count 1e24 --checkpoint bound"),
      1,
      /mount point/,
    );
    deepEqual([folder.names(), read("real")], [["bound", "real", "state"], "old\n"]);
  },
  CAN_MOUNT,
);

test("another user's file in a sticky folder is refused before the work", async ({ sh }) => {
  const asNobody = "setpriv --reuid 65534 --regid 65534 --clear-groups env HOME=$PWD/home ./circlesieve";
  const script = `chmod 1777 .; cp ${EXECUTABLE} .; install -d -o 65534 home; install -m 666 /dev/null theirs`;
  assertFailure(await sh(`${script}; ${asNobody} count 1e24 -o theirs`), 1, /cannot be replaced/);
}, Deno.uid() === 0);

test("table measures the room on the disk that a link leads to", async ({ mounting }) => {
  const script = "mkdir small; mount -t tmpfs -o size=1m none small; ln -s small/t link";
  assertFailure(await mounting(`${script}; circlesieve table -l 30 -f 0 -n 1 -o link`), 1, /has space for 1048576$/m);
}, CAN_MOUNT);

test("the file is synced once, then renamed, and then its folder is synced", async ({ folder, sh, read }) => {
  await sh(
    "circlesieve -V; strace -f -y -o trace -e trace=fsync,fdatasync,rename,renameat,renameat2 circlesieve count 100 -o out",
  );
  const calls = read("trace").split("\n").filter((line) => /\.tmp/.test(line) || line.includes(`${folder.path}>`));
  match(calls.join("\n"), /^\d+ +fsync\(.*\.tmp>.*\n\d+ +rename.*"out".*\n\d+ +fsync\([^.]*$/);
}, HAS_STRACE);

test("after the first run, nothing is written in the home folder", async ({ sh }) => {
  const listing = 'find "$HOME" -printf "%p %s %T@\\n"';
  assertPrints(
    await sh(
      `circlesieve -V >/dev/null; ${listing} >before; circlesieve count 1e9 -t 2 --method sieve; ${listing} | cmp - before`,
    ),
    "50847534\n",
  );
  equal((await sh('find "$HOME" -name "*cache_v*"')).out, "");
});

test("under busybox, a cache on a noexec mount is passed over, whether it is empty or full", async ({ mounting }) => {
  const line = `XDG_CACHE_HOME=$PWD/cache busybox sh ${EXECUTABLE} count 100`;
  const remount = (option) => `mount -o remount,${option} cache`;
  assertPrints(
    await mounting(`set -e; mkdir cache; mount -t tmpfs -o noexec,mode=700 none cache; export HOME=/dev/null TMPDIR=$PWD
      ${line}; rm -r circlesieve-0; ${remount("exec")}; ${line}; ls cache/circlesieve | wc -l; ${
      remount("noexec")
    }; ${line}`),
    "25\n25\n1\n25\n",
  );
}, CAN_MOUNT && HAS_BUSYBOX);

test("so it is under dash and bash, which need no probe", async ({ mounting }) => {
  const lines = ["dash", "bash"].map((shell) => `XDG_CACHE_HOME=$PWD/cache ${shell} ${EXECUTABLE} count 100`).join(
    "; ",
  );
  assertPrints(
    await mounting(`set -e; mkdir cache; mount -t tmpfs -o mode=700 none cache; export HOME=/dev/null TMPDIR=$PWD
      ${lines}; test ! -e circlesieve-0; mount -o remount,noexec cache; ${lines}; ls circlesieve-0 | wc -l`),
    "25\n25\n25\n25\n1\n",
  );
}, CAN_MOUNT);

test("a cache behind a link is used only if all that the link leads through is private", async ({ sh }) => {
  const line = "HOME=/dev/null TMPDIR=$PWD XDG_CACHE_HOME=$PWD/link circlesieve count 100";
  assertPrints(
    await sh(`set -e; mkdir -m 700 -p outer/real; ln -s outer/real link; ${line}; deno=$(echo link/circlesieve/*/deno)
      rm $deno; printf '#!/bin/sh\\necho planted' >$deno; chmod 700 $deno; ${line}; chmod 777 outer; ${line}`),
    "25\nplanted\n25\n",
  );
});

test("gaps --min keeps to the budget under --shard and --checkpoint, and so does merge", async ({ sh, read }) => {
  const line = "gaps 3e8 --min 2 -m 8M", measured = "/usr/bin/time -a -o peaks -f %M circlesieve";
  const { out } = await sh(`circlesieve ${line} | cksum`);
  assertPrints(
    await sh(`for i in 1 2; do ${measured} ${line} --shard $i/2 -o $i; done; cat 2 1 | ${measured} merge | cksum`),
    out,
  );
  assertPrints(await sh(`for i in 1 2; do ${measured} ${line} --checkpoint state | cksum; done`), out + out);
  const peaks = read("peaks").trim().split("\n").map((kibibytes) => kibibytes / 1024);
  ok(peaks.length === 5 && Math.max(...peaks) < 108, String(peaks));
});
