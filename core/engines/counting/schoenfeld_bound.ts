/**
 * Checks a count against Schoenfeld's bound |π(x) − li(x)| < √x·ln x / 8π, which holds for x from 2657 on. Büthe proved
 * it up to 1.4·10^25, with no hypothesis: "Estimating π(x) and related functions under partial RH assumptions" (2016).
 */

const LEAST_X = 2657;
const EULER_GAMMA = 0.5772156649015329;

/** The logarithmic integral. Its series has no negative term, so it is accurate to about 13 digits. */
function li(x: number): number {
  const log = Math.log(x);
  let sum = EULER_GAMMA + Math.log(log);
  for (let n = 1, power = log; n < 4 * log + 40; n++) {
    sum += power / n;
    power *= log / (n + 1);
  }
  return sum;
}

/** Whether `count` can be π(x). Below 2657 the bound for 2·2657 is used, which a test shows to hold there. */
export function isPlausible(x: bigint, count: bigint): boolean {
  const real = x < LEAST_X ? 2 * LEAST_X : Number(x);
  return Math.abs(Number(count) - li(Number(x))) < Math.sqrt(real) * Math.log(real) / (8 * Math.PI);
}
