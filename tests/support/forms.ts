/** Random forms, each as its text and as a plain function that gives undefined where there is no whole value. */

import { isPrime, primesUpTo } from "./reference.ts";

const PRIMES = primesUpTo(20000).map(BigInt);

const exactly = (top, bottom) => bottom !== 0n && top % bottom === 0n ? top / bottom : undefined;
const signed = (c) => c < 0n ? `${c}` : `+${c}`;

function factorial(n, step = 1n) {
  let product = 1n;
  for (; n > 1n; n -= step) product *= n;
  return product;
}

const primorial = (n) => PRIMES.reduce((product, p) => p <= n ? product * p : product, 1n);

function sequence(n, a, b) {
  for (; n > 0n; n--) [a, b] = [b, a + b];
  return a;
}

/** Each maker gives [text, function]. Those that are `tame` stay short for a variable of any size. */
export function drawForm(random, isTame) {
  const int = (least, most) => BigInt(random.int(least, most));
  const [a, b, c, d, e] = [int(1, 40), int(2, 12), int(-30, 30), int(2, 12), int(0, 70)];
  const sign = random.pick(1n, -1n);
  const terms = Array.from({ length: random.int(3, 7) }, () => int(-9, 12));
  const polynomial = terms.map((t, i) => `${signed(t)}n^${i}`).join("");
  const horner = (n) => terms.reduceRight((sum, t) => sum * n + t, 0n);
  const power = 2n ** int(1, 4);
  const tame = [
    [`n`, (n) => n],
    [`${a}n${signed(c)}`, (n) => a * n + c],
    [`${a}n${signed(sign)}`, (n) => a * n + sign],
    [`${e * 100n}-${b}n`, (n) => e * 100n - b * n],
    [`n*${b}^${e}${signed(sign)}`, (n) => n * b ** e + sign],
    [`${e}#n${signed(sign)}`, (n) => n * primorial(e) + sign],
    [`2(n*2^${2n * e}-1)+1`, (n) => n * 2n ** (2n * e + 1n) - 1n],
    [`(${a}n${signed(c)})/${d}`, (n) => exactly(a * n + c, d)],
    [`n*${a}!/${b}!+1`, (n) => exactly(n * factorial(a) + factorial(b), factorial(b))],
    [`n^2+n+${a}`, (n) => n * n + n + a],
    [`n^2/2+n/2${signed(c)}`, (n) => (n * n + n) / 2n + c],
    [`(n${signed(c)})(n+${a})${signed(sign)}`, (n) => (n + c) * (n + a) + sign],
    [`n^${power}+1`, (n) => n ** power + 1n],
    [`(n^${power}+1)/2`, (n) => exactly(n ** power + 1n, 2n)],
    [`n^${d}${signed(c)}`, (n) => n ** d + c],
    [polynomial, horner],
    [`(${polynomial})/${d}`, (n) => exactly(horner(n), d)],
    [`(n+1)^3-n^3`, (n) => 3n * n * (n + 1n) + 1n],
    [`(n^3${signed(sign)})/(n${signed(sign)})`, (n) => exactly(n ** 3n + sign, n + sign)],
    [`phi(5,n)`, (n) => n ** 4n + n ** 3n + n * n + n + 1n],
  ];
  const wild = [
    [`${a}*${b}^n${signed(c)}`, (n) => a * b ** n + c],
    [`${a}*2^n${signed(sign)}`, (n) => a * 2n ** n + sign],
    [`(${b}^n-1)/${b - 1n}`, (n) => (b ** n - 1n) / (b - 1n)],
    [`(${a}*${b}^n${signed(c)})/${d}`, (n) => exactly(a * b ** n + c, d)],
    [`${a}*2^(2n-${d})${signed(sign)}`, (n) => exactly(a * 4n ** n + sign * 2n ** d, 2n ** d)],
    [`2^n*3^(n+1)${signed(sign)}`, (n) => 3n * 6n ** n + sign],
    [`3*2^(n+1)-2^n${signed(c)}`, (n) => 5n * 2n ** n + c],
    [`(-2)^n+${a}`, (n) => (-2n) ** n + a],
    [`${10n ** 30n}-${b}^n`, (n) => 10n ** 30n - b ** n],
    [`2^(n/2)${signed(c)}`, (n) => n % 2n ? undefined : 2n ** (n / 2n) + c],
    [`n!${signed(c)}`, (n) => factorial(n) + c],
    [`(n-${d})!!${signed(sign * 2n)}`, (n) => n < d ? undefined : factorial(n - d, 2n) + sign * 2n],
    [`n#${signed(sign)}`, (n) => primorial(n) + sign],
    [`n!/${d}${signed(sign)}`, (n) => exactly(factorial(n) + sign * d, d)],
    [`n*2^n${signed(sign)}`, (n) => n * 2n ** n + sign],
    [`3^n-2^n`, (n) => 3n ** n - 2n ** n],
    [`fib(n)`, (n) => sequence(n, 0n, 1n)],
    [`lucas(n)${signed(c)}`, (n) => sequence(n, 2n, 1n) + c],
    [`fib(2n)/fib(n)`, (n) => n > 0n ? sequence(n, 2n, 1n) : undefined],
  ];
  return random.pick(...isTame ? tame : wild);
}

function where(start, stop, { modulus = 1n, residue = 0n }, holds) {
  const found = [];
  for (let n = start; n <= stop; n++) if (n % modulus === residue && holds(n)) found.push(n);
  return found;
}

export function plainSolutions(functions, start, stop, options = {}) {
  const isPrimeAt = (value) =>
    value >= 2n && PRIMES.slice(0, 40).every((p) => p === value || value % p) && isPrime(value);
  return where(start, stop, options, (n) => functions.every((at) => isPrimeAt(at(n))));
}

/** The depth is at most 20000. */
export function plainCandidates(functions, start, stop, options) {
  const primes = PRIMES.filter((p) => p <= options.depth);
  const survives = (value) => value >= 2n && primes.every((p) => p === value || value % p !== 0n);
  return where(start, stop, options, (n) => functions.every((at) => survives(at(n))));
}
