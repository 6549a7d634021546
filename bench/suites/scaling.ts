/** How much jobs of a few seconds gain from this machine's cores: the executable on one thread, on all, and between. */

import { ratioOf, seconds } from "../compare.ts";
import { executable } from "../executable.ts";
import { alternate, checkBytes, type Program } from "../process.ts";
import { figure, mebibytes, startTable } from "../report.ts";
import { isAsked, type Request, secondsFor, type Suite } from "../suite.ts";

/** Each command line, with the number of bytes that it prints if those are too many to compare. */
const JOBS: [line: string, bytes?: number][] = [
  ["count 2e10 --method sieve"],
  ["count 1e15 -d 1e10 --method sieve"],
  ["count 1e18 -d 1e10"],
  ["count 1e16"],
  ["nth 1e14"],
  ["gaps 2e10"],
  ["list 1e10", 4948214537],
  ["factor --range 1e12 -d 2e7", 675636641],
  ["list 1e100 -d 3e6"],
  ["prove 10^499+153"],
];

const TITLE = "The speed-up over one thread, on this machine's cores";

async function run(request: Request): Promise<undefined> {
  const cores = navigator.hardwareConcurrency;
  const counts = [...new Set([2, 4, 8, 16, 32].filter((count) => count < cores).concat(cores))].filter((n) => n > 1);
  const print = startTable(TITLE, [
    ["Work", 34],
    ["One thread, s", 13],
    ...counts.map((count): [string, number] => [`${count} threads`, 10]),
    ["MiB on all", 10],
  ]);
  for (const [line, bytes] of JOBS.filter(([line]) => isAsked(request, line))) {
    const programs = [1, ...counts].map((threads): Program => ({ ...executable(`${line} -t ${threads}`), bytes }));
    if (bytes) await checkBytes(programs.at(-1)!);
    const [one, ...more] = await alternate(programs, request.full ? 5 : 1, secondsFor(request));
    if (more.flat().some(({ output }) => output !== one[0].output)) throw new Error(`The answers to ${line} differ`);
    const speedUps = more.map((timings) => figure(ratioOf(one, timings)));
    print([line, figure(seconds(one)), ...speedUps, mebibytes((more.at(-1) ?? one)[0].peak)]);
  }
}

export const SCALING: Suite = { title: TITLE, seconds: [60, 300], names: () => JOBS.map(([line]) => line), run };
