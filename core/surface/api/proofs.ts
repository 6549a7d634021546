/** The library's calls that prove a prime, and that check such a proof. */

import { provenBy } from "../../engines/proving/checking/certificate.ts";
import { readCertificates } from "../../engines/proving/checking/formats.ts";
import { InputError } from "../../errors.ts";
import { reportFraction } from "../../foundation/run/context.ts";
import { finishInSlices } from "../../foundation/run/time_slices.ts";
import { CERTIFICATE, VERDICTS } from "../queries/descriptions/numbers.ts";
import { checkSettings } from "../queries/validate.ts";
import { answerCall } from "./calls.ts";
import { checkOptions } from "./known_options.ts";
import type { CheckpointOptions, Integer, RunOptions } from "./options.ts";

/**
 * Whether `n`, which has at most 1,000,000 bits, is prime, by the quickest proof: a test where that is one, Lucas and
 * Lehmer's test, N − 1 or N + 1, or elliptic curves. Rejects with `RangeError` for a probable prime from 2^8192 up that
 * has no quick proof. The event loop keeps running. A number in place of the options is ignored, so the function can be
 * given to `map`.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { isProvenPrime } from "@circlesieve/circlesieve";
 *
 * deepEqual(await Promise.all([2n ** 9689n - 1n, 10n ** 50n + 151n, 561].map(isProvenPrime)), [true, true, false]);
 * ```
 */
export async function isProvenPrime(n: Integer, options: CheckpointOptions | number = {}): Promise<boolean> {
  return await answerCall(VERDICTS, "isProvenPrime", { n, prove: true }, typeof options === "number" ? {} : options);
}

/**
 * A certificate that `n` is prime, or null if it is not. It is the text that PARI/GP's `primecertisvalid` accepts, or
 * with the `format` "primo" Primo's format 4, and
 * it has passed the checker. Rejects with `RangeError` for a prime from 2^8192 up. The event loop keeps running.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { checkCertificate, provePrime } from "@circlesieve/circlesieve";
 *
 * const certificate = await provePrime(10n ** 50n + 151n);
 * equal(await checkCertificate(certificate!), 10n ** 50n + 151n);
 * equal(await provePrime(561), null);
 * ```
 */
export async function provePrime(
  n: Integer,
  options: CheckpointOptions & { format?: "pari" | "primo" } = {},
): Promise<string | null> {
  return await answerCall(CERTIFICATE, "provePrime", { n, prove: true }, options);
}

/**
 * The prime that a certificate proves, whether `provePrime`, PARI/GP, Primo or Math::Prime::Util wrote it. Rejects if
 * it proves nothing: with `RangeError` if the text is not one certificate, and otherwise with the step and the
 * condition that fails.
 *
 * ```ts
 * import { equal, rejects } from "node:assert/strict";
 * import { checkCertificate } from "@circlesieve/circlesieve";
 *
 * equal(await checkCertificate("97"), 97n);
 * await rejects(checkCertificate("91"), /invalid/);
 * ```
 */
export async function checkCertificate(
  text: string,
  options: Pick<RunOptions, "signal" | "onProgress"> = {},
): Promise<bigint> {
  if (typeof text !== "string") throw new TypeError("a certificate must be a string");
  const context = checkSettings(checkOptions(options, "checkCertificate", [], { prove: true }));
  context.signal?.throwIfAborted();
  const [proof, ...others] = readCertificates(text, "the text");
  if (others.length > 0) throw new InputError(`the text holds ${others.length + 1} certificates: give one at a time`);
  const prime = await finishInSlices(provenBy(proof, "the certificate"), context);
  reportFraction(context, 1);
  return prime;
}
