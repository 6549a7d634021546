/** `terms.ts X`: counts to X on one thread, and prints the count and the seconds of each term as JSON. */

import { openReckoning } from "../core/counting/model.ts";
import { planBounds, reckon } from "../core/counting/reckon.ts";
import { primesOf, TERMS } from "../core/counting/tally.ts";

const settings = { threads: 1 };
const seconds = Object.fromEntries(TERMS.map((term) => [term, 0]));
let last = openReckoning(planBounds(BigInt(Deno.args[0]), settings));
let begun = performance.now();
const whole = await reckon(last, settings, (state) => {
  const now = performance.now();
  seconds[TERMS.find((term) => state[term] !== last[term])!] += (now - begun) / 1000;
  [last, begun] = [state, now];
});
console.log(JSON.stringify({ count: String(primesOf(whole)), y: whole.y, seconds }));
