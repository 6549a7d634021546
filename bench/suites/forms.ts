/** Numbers with a form, and the arithmetic functions beside Math::Prime::Util. */

import { primeFrom, primeOfBits } from "../../tests/support/composites.ts";
import { Random } from "../../tests/support/random.ts";
import { executable } from "../executable.ts";
import { denoScript } from "../process.ts";
import { exact, peer } from "../programs.ts";
import type { Row } from "../suite.ts";

const SMOOTH_PAIR = "186377449082333982359259514667090182395575391905227036759799*" +
  "386609585346986593490783543289540077834115329629839024540299";

/** Each number is given as plain digits, so that nothing is split where it was typed. */
export function formRows(): Row[] {
  const [p, k] = ["(17*10^48+5579)", "(6*10^39+501960)"];
  const close = primeOfBits(new Random(1), 1024);
  const numbers = {
    "10^106-1": "10^106-1",
    "2^254-1": "2^254-1",
    "2^422-1": "2^422-1",
    "(2^107-1)*(2^127-1)": "(2^107-1)*(2^127-1)",
    "(2^127-1)*(2^521-1)": "(2^127-1)*(2^521-1)",
    "p + 1 is smooth": "31016909307184053816617543287912291993982653*(10^70+33)",
    "p - 1 is smooth for both primes": SMOOTH_PAIR,
    "p*(2p - 1)": `${p}*(2*${p}-1)`,
    "a Carmichael number of 120 digits": `(${k}+1)*(2*${k}+1)*(3*${k}+1)`,
    "close primes of 1024 bits": `${close}*${primeFrom(close + 2n ** 499n)}`,
  };
  return Object.entries(numbers).map(([work, text]) => (
    { work, ours: executable(`factor ${exact(text)} -t 1`), peers: [], rounds: 3 }
  ));
}

/** Both sides time the call alone, and print the sum of its values. */
export function functionRows(): Row[] {
  const [start, stop] = [10n ** 12n, 10n ** 12n + 10n ** 8n - 1n];
  const script = `$t = time; @m = moebius(${start}, ${stop}); $t = time - $t; print vecsum(@m); print $t`;
  return [{
    work: "moebiusArray, 1e8 numbers at 1e12",
    ours: { argv: denoScript("moebius_array.ts", [`${start}`, `${stop}`]), timesItself: true },
    peers: peer("MPU", ["-MMath::Prime::Util=moebius,vecsum", "-MTime::HiRes=time", "-le", script], {
      timesItself: true,
    }),
    target: 0.3,
    agree: true,
    rounds: 3,
  }];
}
