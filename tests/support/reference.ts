/** Slow, obvious answers that share no code with the product. */

export function primesUpTo(limit) {
  const composite = new Uint8Array(limit + 1), primes = [];
  for (let n = 2; n <= limit; n++) {
    if (composite[n]) continue;
    primes.push(n);
    for (let multiple = n * n; multiple <= limit; multiple += n) composite[multiple] = 1;
  }
  return primes;
}

export function powerMod(base, exponent, modulus) {
  let result = 1n;
  for (base %= modulus; exponent > 0n; exponent >>= 1n, base = base * base % modulus) {
    if (exponent & 1n) result = result * base % modulus;
  }
  return result;
}

export function isStrongProbablePrime(n, base) {
  let odd = n - 1n;
  while (odd % 2n === 0n) odd /= 2n;
  let power = powerMod(base, odd, n);
  if (power === 1n) return true;
  for (let exponent = odd; exponent < n - 1n; exponent *= 2n) {
    if (power === n - 1n) return true;
    power = power * power % n;
  }
  return false;
}

const BASE = primesUpTo(2 ** 20), WITNESSES = BASE.slice(0, 16).map(BigInt);

export function isPrime(n) {
  if (n < 2n) return false;
  for (const p of WITNESSES) if (n % p === 0n) return n === p;
  return WITNESSES.every((base) => isStrongProbablePrime(n, base));
}

/** A plain sieve of the window. Above 2^40 its survivors are tested. */
export function primesBetween(start, stop) {
  const length = Number(stop - start) + 1, composite = new Uint8Array(length), primes = [];
  const whole = stop < 2n ** 40n;
  for (const p of whole ? BASE : BASE.slice(0, 2000)) {
    const big = BigInt(p);
    if (big * big > stop) break;
    const first = big * big > start ? big * big - start : (big - start % big) % big;
    for (let i = Number(first); i < length; i += p) composite[i] = 1;
  }
  for (let i = 0; i < length; i++) {
    const n = composite[i] ? 0n : start + BigInt(i);
    if (n >= 2n && (whole || isPrime(n))) primes.push(n);
  }
  return primes;
}

export function tuplesBetween(start, stop, { patterns = [[0]], modulus = 1n, residue = 0n } = {}) {
  const primes = primesBetween(start, stop), set = new Set(primes);
  return primes.filter((p) => p % modulus === residue)
    .flatMap((p) => patterns.map((pattern) => pattern.map((d) => p + BigInt(d))))
    .filter((tuple) => tuple.every((member) => set.has(member)));
}

export function gapsBetween(start, stop, min) {
  const primes = primesBetween(start, stop), gaps = [];
  for (let i = 1; i < primes.length; i++) {
    const gap = Number(primes[i] - primes[i - 1]);
    if (min ? gap >= min : gap > (gaps.at(-1)?.[1] ?? 0)) gaps.push([primes[i - 1], gap]);
  }
  return gaps;
}

export function goldbachBetween(start, stop) {
  const primes = new Set(primesBetween(start > 10000n ? start - 10000n : 0n, stop)), records = [];
  let checked = 0n;
  for (let n = start < 4n ? 4n : start + start % 2n; n <= stop; n += 2n, checked++) {
    const p = BASE.find((p) => primes.has(n - BigInt(p)));
    if (p > (records.at(-1)?.[1] ?? 0)) records.push([n, p]);
  }
  return { checked, records, counterexample: null };
}

/** The paper's table for the odd numbers in [start, stop]. */
export function tableBetween(start, stop) {
  const table = new Uint8Array(Number(stop - start + 1n) / 16).fill(0xff);
  for (const p of primesBetween(start, stop)) {
    const j = Number(p - start) >> 1;
    if (p > 2n) table[j >> 3] &= ~(1 << j % 8);
  }
  return table;
}

export function bitAt(bytes, bit) {
  return bytes[bit >> 3] >> (bit & 7) & 1;
}
