/** Primes of a form on one thread: the sieve beside mtsieve's programs, and whole searches beside loops in PARI/GP. */

import { executable } from "../executable.ts";
import { type Program, time } from "../process.ts";
import { pari, peer } from "../programs.ts";
import type { Row } from "../suite.ts";

/** One of mtsieve's programs. Its answer is the number of its survivors. */
function mtsieve(name: "TWINSIEVE" | "SRSIEVE2", args: string): Program[] {
  const digest = (output: string): string => /Remaining terms: (\d+)/.exec(output)?.[1] ?? output;
  return peer(name, `${args} -w1e5F -o survivors`.split(" "), { digest, litters: true });
}

/** Both sides must leave as many survivors, of those that `isKept`. */
function sieveRow(line: string, peers: Program[], target: number, isKept: (survivor: string) => boolean): Row {
  const digest = (output: string): string => `${output.split("\n").filter(isKept).length}`;
  return { work: line, ours: { ...executable(`${line} -t 1`), digest }, peers, target, agree: true, rounds: 3 };
}

/** twinsieve leaves out the even k. */
function twinRow(last: string, depth: string, target: number): Row {
  const peers = mtsieve("TWINSIEVE", `-t1 -k1 -K${last} -b2 -n10000 -P${BigInt(Number(depth))}`);
  const line = `candidates 1 ${last} --form k*2^10000+-1 --depth ${depth}`;
  return sieveRow(line, peers, target, (k) => Number(k) % 2 === 1);
}

/** How many rows a peer should leave, from our `output` and the file that both were `given`. */
type RowCount = (output: string, given: string) => number;

const allRows: RowCount = (output) => output.split("\n").length - 1;

/** twinsieve 1.6.5 never removes the last row of its file, even where that has a factor. */
const withLastRow: RowCount = (output, given) => {
  const lastRow = given.trimEnd().split("\n").at(-1);
  return allRows(output, given) + (output.endsWith(`\n${lastRow}`) ? 0 : 1);
};

/** A file that both sides deepen. Its rows are those that some lines of `candidates` print under one header. */
function fileRow(work: string, lines: string[], depth: number, peers: Program[], target: number, count: RowCount): Row {
  let text: string | undefined;
  async function given(): Promise<string> {
    for (const line of text ? [] : lines) {
      const { output } = await time(executable(`candidates ${line} --format newpgen`));
      text = text ? `${text}${output.replace(/.*\n/, "")}\n` : `${output}\n`;
    }
    return text!;
  }
  const digest = (output: string): string => `${count(output, text!)}`;
  const ours = { ...executable(`candidates --from given --depth ${depth} -t 1`), digest, given, litters: true };
  return { work, ours, peers: peers.map((peer) => ({ ...peer, given })), target, agree: true, rounds: 1 };
}

/** Some values of k from the search for the least Sierpiński number to base 5. */
const SIERPINSKI_K = `6436 7528 10918 26798 29914 31712 36412 41738 44348 44738 45748 51208 58642 60394
62698 64258 67612 67748 71492 74632`.split(/\s/);

function fileRows(): Row[] {
  const sequences = SIERPINSKI_K.map((k) => `1e5 1e6 --form ${k}*5^n+1 --depth 1e6`);
  const twins = ["1 1e8 --form k*2^171960+-1 --mod 2 --residue 1 --depth 1e9"];
  const srsieve2 = mtsieve("SRSIEVE2", "-c -igiven -P1e8");
  const twinsieve = mtsieve("TWINSIEVE", "-igiven -P1e10");
  return [
    fileRow("a file of 20 sequences, from 1e6 to 1e8", sequences, 1e8, srsieve2, 1.2, allRows),
    fileRow("a file of twins, from 1e9 to 1e10", twins, 1e10, twinsieve, 0.5, withLastRow),
  ];
}

function loopRow(line: string, script: string, target: number, rounds: number = 3): Row {
  return { work: line, ours: executable(`${line} -t 1`), peers: pari(script), target, agree: true, rounds };
}

export function searchRows(full: boolean): Row[] {
  const last = full ? "2e6" : "1e5";
  const twins = "if(ispseudoprime(k*2^1000+1) && ispseudoprime(k*2^1000-1), print(k))";
  const exponents = mtsieve("SRSIEVE2", "-n1e3 -N1e6 -s3*2^n+1 -P1e8");
  return [
    twinRow("1e6", "4.5e9", 0.8),
    ...full ? [{ ...twinRow("1e9", "1e9", 0.7), rounds: 1, isSlow: true }] : [],
    sieveRow("candidates 1e3 1e6 --form 3*2^n+1 --depth 1e8", exponents, 1.5, () => true),
    ...full ? fileRows() : [],
    {
      work: "count 1e10 --form k --form 2k+1, over twins",
      ours: executable("count 1e10 --form k --form 2k+1 -t 1", "26569515"),
      peers: [executable("count 1e10 --tuplet 2 -t 1", "27412679")],
      target: 2,
    },
    loopRow("count 1e7 --form n^2+1", "print(sum(n = 1, 10^7, ispseudoprime(n^2+1)))", 0.2),
    { ...loopRow(`list 1 ${last} --form k*2^1000+-1`, `for(k = 1, ${Number(last)}, ${twins})`, 0.2, 1), isSlow: true },
    loopRow("list 4000 --form 3*2^n+1", "for(n = 0, 4000, if(ispseudoprime(3*2^n+1), print(n)))", 1),
  ];
}
