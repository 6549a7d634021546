/** The offline executable on a shared machine: its environment, its cache and its memory. */

import { equal, ok } from "node:assert/strict";
import { assertFailure, run } from "../support/cli.ts";
import { assertPrints, CAN_MOUNT, ENV, EXECUTABLE, HAS_BUSYBOX, test } from "../support/unix.ts";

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

test("another user's file in a sticky folder is refused before the work", async ({ sh }) => {
  const asNobody = "setpriv --reuid 65534 --regid 65534 --clear-groups env HOME=$PWD/home ./circlesieve";
  const script = `chmod 1777 .; cp ${EXECUTABLE} .; install -d -o 65534 home; install -m 666 /dev/null theirs`;
  assertFailure(await sh(`${script}; ${asNobody} count 1e24 -o theirs`), 1, /cannot be replaced/);
}, Deno.uid() === 0);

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

test("a tally of many classes or rows keeps to its budget, or names the budget that it keeps to", async ({ sh, read }) => {
  for (const line of ["1e7 --mod 999983", "2e8 --mod 999983 --step 1e8", "3e6 --step 1"]) {
    const { err } = await sh(`circlesieve count ${line} -m 8M >/dev/null`);
    const budget = Number(/need (\d+)M/.exec(err)?.[1] ?? 8);
    const measured = `/usr/bin/time -a -o peaks -f %M circlesieve count ${line} -m ${budget}M`;
    const { out } = await sh(`rm -f peaks state; for options in "" --json "--checkpoint state" "--checkpoint state"
      do ${measured} $options | cksum; done`);
    const sums = out.split("\n"), peaks = read("peaks").trim().split("\n").map((kibibytes) => kibibytes / 1024);
    ok(sums[0] === sums[2] && sums[0] === sums[3], out);
    ok(peaks.length === 4 && Math.max(...peaks) < budget + 100, `${line} in ${budget}M: ${peaks}`);
  }
});
