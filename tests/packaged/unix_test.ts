/** The command as a cluster treats it: its signals, streams and files. */

import { deepEqual, equal, match, ok } from "node:assert/strict";
import { linksFrom, statOf } from "../../core/foundation/store/files.ts";
import { assertFailure, ended, sleep, spawn, until } from "../support/cli.ts";
import { assertPrints, CAN_MOUNT, EXECUTABLE, HAS_STRACE, test } from "../support/unix.ts";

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
