/** A small, random example of every kind of query and stream, and a way to run any of them to one plain value. */

import { createHash } from "node:crypto";
import { ARRANGEMENTS } from "../../core/engines/intervals/run_job.ts";
import { primesUpTo } from "../../core/engines/jobs/tuples.ts";
import { CODECS } from "../../core/surface/queries/registry.ts";
import { readStream } from "../../core/surface/queries/streams.ts";
import { checkDraw } from "../../core/surface/queries/validate.ts";
import { primeOfBits, productOf } from "./composites.ts";
import { answer, openStream, STREAMS } from "./queries.ts";
import { replaced } from "./replaced.ts";

const over = (command, start, length, more) => ({ command, start, ...primesUpTo(start + length), ...more });
const between = (command, start, length, more) => ({ command, start, stop: start + length, ...more });
const ofForm = (...forms) => ({ forms, modulus: 1n, residue: 0n });

/** An interval and the options with which it is sieved: low with a resident base, or high with a streamed one. */
function sieving(random, isHigh) {
  const start = 16n * (isHigh ? 2n ** 36n + random.bits(36) : random.sized(0, 26));
  const overrides = isHigh ? { resident: random.int(100, 900), rest: "stream" } : { logSegment: random.int(14, 22) };
  return [start, 16n * (2n ** 15n + random.bits(17)) - 1n, { method: "sieve", overrides }];
}

/** An interval that is long and high enough for the Goldbach cover. */
function covering(random) {
  return [between("goldbach-verdict", 2n ** 60n + random.bits(60), 2n ** 27n + random.bits(26), { witnesses: 0 }), {}];
}

/** The jobs on a sieve's bits. */
const SIEVED = {
  count: (start, length, random) => over("count", start, length, { patterns: [random.pick([0], [0, 2])] }),
  list: (start, length, random) => over("list", start, length, { format: random.pick("text", "u64", "json") }),
  tuples: (start, length) => over("list", start, length, { format: "text", patterns: [[0, 2, 6], [0, 4, 6]] }),
  table: (start, length) => between("table", start, length),
  gaps: (start, length, random) => between("gaps", start, length, { min: random.pick(null, 80n) }),
  goldbach: (start, length) => between("goldbach", start, length),
  histogram: (start, length) => between("histogram", start, length),
  tally: (start, length, random) =>
    over("tally", start, length, { of: "count", classes: random.int(2, 12), step: random.pick(null, 50000n) }),
};

/** Each draws a query and its options. */
export const KINDS = {
  ...Object.fromEntries(
    Object.entries(SIEVED).flatMap(([name, queryOf]) =>
      [false, true].map((isHigh) => [`${name}, ${isHigh ? "high" : "low"}`, (random) => {
        const [start, length, options] = sieving(random, isHigh);
        return [queryOf(start, length, random), options];
      }])
    ),
  ),
  "tuples of a shard": (
    random,
  ) => [over("tuples", random.bits(36), 2n ** 21n, { patterns: [[0, 2, 6], [0, 4, 6]] }), {}],
  "count by shares of planes": (random) => [
    over("count", random.bits(30), 2n ** 25n + random.bits(24)),
    { method: "sieve", overrides: { wheelPrime: 7 } },
  ],
  "count by circles": (random) => [
    over("count", random.bits(34), 2n ** 21n + random.bits(20)),
    { method: "circles", overrides: { logSegment: 12 } },
  ],
  "count by formula": (random) => [over("count", 0n, 10n ** 11n + random.bits(38)), { method: "combinatorial" }],
  "count by formula, with shared tables": (random) => [
    over("count", 0n, 10n ** 12n + random.bits(38)),
    { method: "combinatorial", overrides: { leastSharedY: 0 } },
  ],
  "tally by formula": (random) => [
    over("tally", 0n, 10n ** 9n + random.bits(28), {
      of: "count",
      classes: 4,
      step: random.pick(null, 6n * 10n ** 8n),
    }),
    { method: "combinatorial" },
  ],
  "Goldbach's verdict, with one table": covering,
  "Goldbach's verdict, with a table each": covering,
  mertens: (random) => [{ command: "mertens", x: 10n ** 11n + random.bits(36) }, {}],
  "table of Möbius sums": (random) => [
    over("tally", 0n, 70000n + random.bits(12), { of: "moebius", classes: 1, step: 1n }),
    { method: "sieve" },
  ],
  nth: (random) => [
    { command: "nth", n: 10n ** 6n + random.bits(16), from: 0n, direction: 1n, modulus: 1n, residue: 0n },
    { method: "sieve" },
  ],
  "nth among long numbers": (random) => [
    {
      command: "nth",
      n: 40n,
      from: 2n ** 140n + random.bits(99),
      direction: random.pick(1n, -1n),
      modulus: 1n,
      residue: 0n,
    },
    {},
  ],
  "count of long numbers": (random) => [over("count", 2n ** 130n + random.bits(99), 20000n), {}],
  "list of long numbers": (random) => [over("list", 2n ** 130n + random.bits(99), 20000n, { format: "text" }), {}],
  "proven list": (random) => [over("list", 2n ** 90n + random.bits(80), 600n, { format: "text", prove: true }), {}],
  isprime: (random) => [
    { command: "isprime", numbers: Array.from({ length: 60 }, (_, i) => i % 20 ? random.bits(1000) : 2n ** 521n - 1n) },
    {},
  ],
  prove: (random) => [{ command: "prove", n: primeOfBits(random, 160) }, {}],
  random: (random) => [
    { command: "random", ...checkDraw({ bits: 200, seed: String(random.bits(30)) }), count: 4 },
    {},
  ],
  "factor by curves": (random) => [
    { command: "factor", n: productOf([primeOfBits(random, 40), primeOfBits(random, 360)]) },
    {},
  ],
  "factor by the quadratic sieve": (random) => [
    { command: "factor", n: productOf([primeOfBits(random, 72), primeOfBits(random, 74)]) },
    {},
  ],
  "range of factors": (
    random,
  ) => [between("range", random.bits(32), 2n ** 14n + random.bits(14), { format: "text" }), {}],
  "range of values": (random) => [
    between("values", 1n + random.bits(24), 2n ** 17n + random.bits(16), { of: { name: "totient" }, format: "text" }),
    {},
  ],
  "count by form": (random) => [between("form-count", random.bits(20), 100000n, ofForm("n^2+1")), {}],
  "list by form": (random) => [between("form-list", random.bits(20), 30000n, ofForm("k*2^130+1", "k*2^130-1")), {}],
  "proven list by form": (random) => [
    between("form-list", random.bits(20), 300n, { ...ofForm("k*2^90+1"), prove: true }),
    {},
  ],
  "nth by form": (random) => [
    {
      command: "form-nth",
      n: 30n,
      from: 10n ** 6n + random.bits(20),
      direction: random.pick(1n, -1n),
      ...ofForm("k*2^130+1"),
    },
    {},
  ],
  "candidates from a file": (random) => {
    const rows = Array.from({ length: 900 }, (_, i) => `${3 + i % 3 * 2} ${1000 + i} ${i % 5 ? "+1" : "-7"}\n`);
    const text = `ABC $a*2^$b$c\n${rows.join("")}`;
    return [{ command: "sieve-file", text, depth: 3n * 10n ** 5n + random.bits(16) }, {}];
  },
  candidates: (random) => [
    between("candidates", random.bits(20), 30000n, { ...ofForm("k*2^500+1"), depth: 2n * 10n ** 6n + random.bits(20) }),
    {},
  ],
};

export function isStream({ command }) {
  return command in STREAMS;
}

/** The query's result, or a hash of its stream. The `reader` is awaited while each piece or batch is being read. */
export async function outcome(query, options, reader) {
  if (!isStream(query)) return await answer(query, { ...options, take: reader });
  const hash = createHash("sha1");
  async function take(piece) {
    await reader?.();
    hash.update(piece);
  }
  await readStream(openStream, query, { ...options, codecs: CODECS }, take);
  return hash.digest("hex");
}

/** Adds the name of each arrangement that runs on several threads to `names`, until the result is disposed of. */
export function watchArrangements(names) {
  const stack = new DisposableStack();
  for (const [name, load] of Object.entries(ARRANGEMENTS)) {
    const watched = (run) => (plan, context) => {
      if (plan.limits.threads > 1) names.add(name);
      return run(plan, context);
    };
    stack.use(replaced(ARRANGEMENTS, name, async () => watched(await load())));
  }
  return stack;
}
