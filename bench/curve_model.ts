/**
 * How many curves a factor needs. A curve succeeds if its order has only primes up to B1, but for one up to B2. The
 * order is taken to be a random number that is ORDER_ADVANTAGE times smaller than the factor. See Silverman and
 * Wagstaff, "A practical analysis of the elliptic curve factoring algorithm" (1993).
 */

/**
 * Small primes divide the orders more often than they divide random numbers. Suyama's curves gain e^3.134, and these
 * have a third of a factor 2 more on average: Barbulescu and others, "Finding ECM-friendly curves through a study of
 * Galois properties" (2012).
 */
const ORDER_ADVANTAGE = Math.exp(3.134) * 2 ** (1 / 3);

const STEPS = 256;
const LARGEST_U = 16;

/** Dickman's ρ at each multiple of 1 / STEPS, from u·ρ(u) = the integral of ρ over [u − 1, u], by trapezoids. */
const RHO: number[] = Array(STEPS + 1).fill(1);
for (let i = STEPS + 1; i <= STEPS * LARGEST_U; i++) {
  const inner = RHO.slice(i - STEPS + 1, i).reduce((a, b) => a + b);
  RHO.push((RHO[i - STEPS] / 2 + inner) / (i - 0.5));
}

function rho(u: number): number {
  if (u < 0 || u >= LARGEST_U) return 0;
  const below = Math.floor(u * STEPS);
  return RHO[below] + (RHO[below + 1] - RHO[below]) * (u * STEPS - below);
}

/** The chance that a number near e^log is smooth, which is a little below the share of those up to there. */
function smoothChance(log: number, b1: number): number {
  const u = log / Math.log(b1);
  return u <= 1 ? Number(u >= 0) : Math.max(0, rho(u) - 0.5772 * rho(u - 1) / log);
}

/** The expected curves for a factor near 10^(digits − 1/2). */
export function expectedCurves(digits: number, b1: number, b2: number): number {
  const log = (digits - 0.5) * Math.LN10 - Math.log(ORDER_ADVANTAGE);
  const width = Math.log(b2 / b1) / STEPS;
  let chance = smoothChance(log, b1);
  for (let i = 0; i < STEPS; i++) {
    const logPrime = Math.log(b1) + (i + 0.5) * width;
    chance += smoothChance(log - logPrime, b1) * width / logPrime;
  }
  return 1 / chance;
}
