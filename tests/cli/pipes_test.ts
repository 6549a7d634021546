/** A pipe gets exactly the bytes that a file gets, however long the lines are and however its reader behaves. */

import { deepEqual, ok } from "node:assert/strict";
import { POSIX, shell, temporaryFolder } from "../support/cli.ts";
import { property } from "../support/random.ts";

/** More than this passes through the pipe, so that the way of writing changes on the way. */
const BULK = 2 ** 19;

/** Lines of input whose numbers have up to `digits` digits, and together more than BULK. */
function longNumbers(random, digits, textOf) {
  const texts = [];
  for (let total = 0, length; total < 2 * BULK; total += length) texts.push(textOf(length = random.int(1, digits)));
  return texts.join("\n");
}

const longPowers = (random) => longNumbers(random, 9000, (digits) => `2039^${Math.ceil(digits / 3.3)}`);

/** For each command that prints lines: its arguments, and any standard input. */
const COMMANDS = [
  (random) => ["isprime", longPowers(random)],
  (random) => ["factor --exponents", longPowers(random)],
  (random) => ["totient", longPowers(random)],
  (random) => ["moebius --json", longPowers(random)],
  (random) => [`sigma 2^65535 7 3^${random.int(1, 9999)} --power ${random.int(28, 35)}`],
  (random) => [`divisors 12 21! ${random.int(10, 18)}! 7`],
  (random) => [`sigma --range 2000 --power ${random.int(1000, 1500)}`],
  (random) => [`factor --range ${random.sized(20, 50)} -d 5e4`],
  (random) => [`list ${random.sized(20, 50)} -d 3e6`],
  (random) => [`gaps ${random.sized(20, 50)} -d 2e6 --min 2`],
  (random) => [`random --bits ${random.int(28, 31)} --count 2e4 --json --seed 1`],
  (random) => ["check --json", "18446744073709551557\n2\n".repeat(random.int(5000, 5500))],
  (random) => [`gaps ${random.sized(20, 50)} -d 2e6 --min 2 --shard 1/1 | "$@" merge`],
];

/** A reader that takes some output at full speed, stalls, takes single bytes, and takes the rest in small reads. */
function readerOf(random) {
  const steps = [
    `dd bs=65536 count=${random.int(0, 10)}`,
    `sleep 0.0${random.int(1, 9)}`,
    `dd bs=1 count=${random.int(1, 50000)}`,
    `dd bs=${random.pick(61, 512, 4095, 4097)}`,
  ];
  return `{ ${steps.join("; ")}; } 2>/dev/null`;
}

for (const [index, command] of POSIX ? COMMANDS.entries() : []) {
  property(`a pipe gets the bytes of a file, for command ${index + 1}`, 1, (random) => {
    const [line, input = ""] = command(random);
    return { line, input, reader: readerOf(random) };
  }, async ({ line, input, reader }) => {
    using folder = temporaryFolder();
    Deno.writeTextFileSync(folder.file("in"), input);
    const script = `("$@" ${line}) <in >file & ("$@" ${line}) <in | ${reader} >piped; wait; cmp file piped`;
    const { code, out } = await shell(script, { cwd: folder.path });
    deepEqual([code, out], [0, ""]);
    ok(Deno.statSync(folder.file("file")).size > BULK);
  });
}
