/** The questions about single numbers: their factors, whether they are prime, the proof, and a random prime. */

import { FACTOR_CODEC } from "../../../engines/factoring/stored/codec.ts";
import type { CertificateFormat } from "../../../engines/proving/checking/formats.ts";
import { PROOF_CODEC, TEST_CODEC } from "../../../engines/proving/codec.ts";
import { InputError } from "../../../errors.ts";
import { max, MAX_DIGITS, MAX_NUMBER, MAX_TESTED } from "../../../foundation/arithmetic/integers.ts";
import { primalityOf } from "../../../foundation/arithmetic/primality.ts";
import { PARSED_BITS } from "../../../foundation/grammar/limits.ts";
import type { Description } from "../description.ts";
import { lazily } from "../method.ts";
import { CLASS_PARAMETERS, FLAG, integer, OTHER, requiredInteger } from "../parameters.ts";
import type { FactorResult, Queries } from "../query.ts";
import { checkDraw } from "../validate.ts";

const N = requiredInteger(0n, MAX_NUMBER);

const loadProofSteps = lazily(() => import("../methods/proof_steps.ts"));

export const FACTORS: Description<Queries["factor"], FactorResult["powers"]> = {
  name: "factor",
  command: "factor",
  parameters: { n: N, prove: FLAG },
  read: ({ n, prove = false }) => ({ command: "factor", n, prove }),
  methods: lazily(async () => [(await import("../methods/factoring.ts")).FACTORING]),
  withProofs: async (method) => (await loadProofSteps()).provenFactoring(method),
  primality: ({ n }, result) => primalityOf(result ? result.powers.at(-1)?.prime ?? 0n : n, result?.isProven),
  codec: FACTOR_CODEC,
  looks: { exponents: false },
  mergedAs: () => "factor",
  /** Throws unless the factors are all there, and as certain as was asked. */
  present(_query, { powers, cofactors, stoppedBy }) {
    if (stoppedBy) throw stoppedBy;
    if (cofactors.length === 0) return powers;
    const left = `a composite of ${String(cofactors[0].n).length} digits, which is too long for the quadratic sieve`;
    throw new InputError(`the shards leave ${left}: run them for longer, or give the number to factorize`);
  },
};

export const VERDICTS: Description<Queries["isprime"], boolean, boolean> = {
  name: "isprime",
  command: "isprime",
  parameters: { n: requiredInteger(0n, MAX_TESTED), prove: FLAG },
  read: ({ n, prove = false }) => ({ command: "isprime", numbers: [n], prove }),
  methods: lazily(async () => [(await import("../methods/primality_test.ts")).PRIMALITY_TEST]),
  withProofs: async () => (await loadProofSteps()).PRIMALITY_PROOF,
  primality: ({ numbers, prove }) => primalityOf(numbers.reduce(max, 0n), prove),
  codec: TEST_CODEC,
  entriesOf: (_query, isPrime) => [isPrime],
  present: (_query, _result, [isPrime]) => isPrime,
};

export const CERTIFICATE: Description<Queries["prove"], string | null> = {
  name: "prove",
  command: "prove",
  parameters: { n: N, format: { type: "choice", choices: ["pari", "primo"] } },
  read: ({ n, format = "pari" }) => ({ command: "prove", n, format: format as CertificateFormat }),
  methods: lazily(async () => [(await import("../methods/certifying.ts")).CERTIFYING]),
  primality: () => "proven",
  codec: PROOF_CODEC,
  present: (_query, certificate) => certificate,
};

export const RANDOM: Description<Queries["random"], bigint, bigint> = {
  name: "random",
  command: "random",
  parameters: {
    bits: integer(1, PARSED_BITS),
    digits: integer(1, MAX_DIGITS - 1),
    start: integer(0n, MAX_NUMBER),
    stop: integer(0n, MAX_NUMBER),
    safe: FLAG,
    ...CLASS_PARAMETERS,
    seed: OTHER,
    prove: FLAG,
  },
  read: (given) => ({ command: "random", ...checkDraw(given), count: 1, prove: given.prove ?? false }),
  methods: lazily(async () => {
    const { DRAWS } = await import("../methods/random_draws.ts");
    return { auto: DRAWS, sieve: DRAWS };
  }),
  withProofs: async (method) => (await loadProofSteps()).provenDraws(method),
  primality: ({ stop, prove }) => primalityOf(stop, prove),
  entriesOf: (_query, prime) => [prime],
  present: (_query, _result, [prime]) => prime,
};
