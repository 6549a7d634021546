/** The figures in the calculator's plots, beside those of a plain sieve. */

import { deepEqual, equal, match, ok } from "node:assert/strict";
import { overInterval, PLOT_STEPS } from "../../page/engine/axis.ts";
import { Census, eachFirstMember } from "../../page/engine/census.ts";
import { Race } from "../../page/engine/race.ts";
import { property } from "../support/random.ts";
import { primesBetween } from "../support/reference.ts";

function drawInterval(random) {
  const start = random.pick(0n, random.bits(20), 2n ** 53n - 3000n, random.bits(70));
  return { start, stop: start + BigInt(random.int(500, 9000)), modulus: random.pick(3, 4, 6) };
}

/** Shows a visitor the primes of an interval as a listing does, and returns them. */
function follow(Visitor, { start, stop, modulus }) {
  const visitor = new Visitor({ start, stop, patterns: [[0]], modulus: 1n, residue: 0n }, modulus);
  const primes = primesBetween(start, stop);
  eachFirstMember(new TextEncoder().encode(primes.map((p) => `${p}\n`).join("")), (member) => visitor.add(member));
  return [visitor, primes];
}

property("the captions of a census give the true count and the true largest gap", 20, drawInterval, (interval) => {
  const [census, primes] = follow(Census, interval);
  const largest = Math.max(...primes.slice(1).map((p, at) => Number(p - primes[at])));
  match(census.gapPlots()[0].caption, new RegExp(`the largest ${largest}\\.`));
  match(census.densityPlots()[0].caption, new RegExp(`all ${primes.length.toLocaleString("en")} primes`));
});

property("a race's band has the least and the greatest lead of each step", 20, drawInterval, (interval) => {
  const [race, primes] = follow(Race, interval);
  const [{ caption, series: [{ points }] }] = race.plots();
  const [ahead, behind] = /class (\d) over class (\d)/.exec(caption).slice(1).map(BigInt);
  const width = Math.ceil(Number(interval.stop - interval.start + 1n) / PLOT_STEPS);
  const leads = [0];
  for (let n = interval.start; n <= interval.stop; n++) {
    const residue = primes.includes(n) ? n % BigInt(interval.modulus) : undefined;
    leads.push(leads.at(-1) + (residue === ahead) - (residue === behind));
  }
  const steps = Array.from({ length: points.length / 4 }, (_, at) => leads.slice(at * width, (at + 1) * width + 1));
  const edge = (pick) => steps.flatMap((step) => [pick(...step), pick(...step)]);
  deepEqual(points.map(([, lead]) => lead), [...edge(Math.max), ...edge(Math.min).reverse()]);
  equal(/never led/.test(caption), Math.min(...leads) === 0);
});

Deno.test("an axis has round marks, which count from the start of a narrow interval", () => {
  const over = (start, stop) => overInterval({ start, stop }, { caption: "" });
  deepEqual(over(0n, 10n ** 6n).marks.map(([, label]) => label), ["0", "2e5", "4e5", "6e5", "8e5", "1e6"]);
  deepEqual(over(1000n, 1900n).marks.at(-1)[1], "1,800");
  const { marks, caption } = over(10n ** 18n + 7n, 10n ** 18n + 107n);
  deepEqual([marks[0], marks.at(-1)], [[0, "+0"], [1, "+100"]]);
  ok(caption.endsWith("from 1,000,000,000,000,000,007."));
});
