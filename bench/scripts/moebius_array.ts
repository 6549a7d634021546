/** Prints the sum of μ over [START, STOP], and then the seconds that `moebiusArray` took. */

import { moebiusArray } from "../../core/mod.ts";

const [start, stop] = Deno.args.map(BigInt);
const begun = performance.now();
const values = moebiusArray(start, stop);
const seconds = (performance.now() - begun) / 1000;
let sum = 0;
for (let i = 0; i < values.length; i++) sum += values[i];
console.log(`${sum}\n${seconds}`);
