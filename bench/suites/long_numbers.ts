/** Primes beyond 2^128, beside Math::Prime::Util::GMP, PARI and Node. */

import { primesOfDigits } from "../../tests/support/composites.ts";
import { Random } from "../../tests/support/random.ts";
import { executable, fromSource } from "../executable.ts";
import type { Program } from "../process.ts";
import { exact, pari, peer } from "../programs.ts";
import type { Row } from "../suite.ts";

function perl(script: string): Program[] {
  return peer("MPU_GMP", ["-MMath::Prime::Util::GMP=:all", "-le", script]);
}

function nodeDraws(count: number, bits: number, safe: boolean): Program[] {
  const script = `for (let i = 0; i < ${count}; i++) crypto.generatePrimeSync(${bits}, { safe: ${safe} })`;
  return peer("NODE", ["-e", `const crypto = require("node:crypto"); { ${script} }`]);
}

/** The same command where V8 does not fuse, so that it takes the integer path. Only x86 has such a switch. */
export function unfused(line: string, input?: string): Program | undefined {
  const { argv } = fromSource(line);
  return Deno.build.arch === "x86_64"
    ? { argv: argv.toSpliced(2, 0, "--v8-flags=--no-enable-fma3"), input }
    : undefined;
}

function row(work: string, line: string, peers: Program[], target: number | undefined, input?: string): Row {
  const ours = { ...executable(line), input };
  return { work, ours, peers, beside: unfused(line, input), target, agree: !line.startsWith("random"), rounds: 3 };
}

function listRow(length: string, start: string, target: number): Row {
  const [low, high] = [exact(start), exact(start) + exact(length)];
  const peers = perl(`print for sieve_primes("${low}", "${high}")`);
  return row(`list ${length} numbers at ${start}`, `list ${start} -d ${length} -t 1`, peers, target);
}

function testRow(work: string, primes: bigint[], target?: number): Row {
  const peers = pari(`foreach([${primes}], n, if(ispseudoprime(n), print(n, ": probable prime")))`);
  return row(work, "isprime", peers, target, `${primes.join("\n")}\n`);
}

export function longRows(): Row[] {
  const random = new Random(300);
  const twins = perl(
    `print "$_ ", addint($_, 2) for sieve_twin_primes("${10n ** 100n}", "${10n ** 100n + 10n ** 8n}")`,
  );
  const twentieth = perl(`$p = "${2n ** 2047n}"; $p = next_prime($p) for 1..20; print $p`);
  return [
    listRow("1e7", "1e50", 1),
    listRow("3e6", "1e100", 1),
    listRow("3e5", "1e300", 1.3),
    row("the 20th prime after 2^2047", "nth 20 --after 2^2047 -t 1", twentieth, 1.5),
    row("twins among 1e8 numbers at 1e100", "list 1e100 -d 1e8 --tuplet 2 -t 1", twins, 1),
    testRow("isprime on 2000 primes of 300 digits", Array(20).fill(primesOfDigits(random, 300, 100)).flat(), 1),
    testRow("isprime on one prime of 10,000 bits", [exact(LONG_PRIME)]),
    row("40 random primes of 2048 bits", "random --bits 2048 --count 40 -t 1", nodeDraws(40, 2048, false), 1),
    row("20 safe primes of 1024 bits", "random --bits 1024 --safe --count 20 -t 1", nodeDraws(20, 1024, true), 0.5),
  ];
}

/** A prime of 10,000 bits that is near no power of 2. */
const LONG_PRIME = "3^6309+18766";

export function longThreadRows(): Row[] {
  const lines = [
    "count 1e50 -d 5e7",
    "count 1e300 -d 1e6",
    "count 1e100 -d 5e8 --tuplet 2",
    "count 1e50 -d 1e11 --tuplet 5",
    "nth 60 --after 2^2047",
    "random --bits 2048 --count 100 --seed 1",
  ];
  return lines.map((line) => (
    {
      work: line,
      ours: executable(`${line} -t 2`),
      peers: [executable(`${line} -t 1`)],
      target: 0.6,
      agree: true,
      rounds: 3,
    }
  ));
}
