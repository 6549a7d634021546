/** The formats of certificates: tells them apart by their content, and reads or writes them. */

import { InputError } from "../../../errors.ts";
import { Unreadable } from "./blocks.ts";
import type { Proof } from "./certificate.ts";
import { MPU_HEADER, readMpu } from "./mpu.ts";
import { readPari, writePari } from "./pari.ts";
import { PRIMO_HEADER, readPrimo, writePrimo } from "./primo.ts";

/** The longest text. A certificate at the prover's limit has about 2 million characters. */
export const MAX_CERTIFICATE_LENGTH: number = 2 ** 25;

export const WRITERS = { pari: writePari, primo: writePrimo };
export type CertificateFormat = keyof typeof WRITERS;

/** The format that a user has named. */
/** A certificate of Primo or of Math::Prime::Util runs from its header to the next. Any text may precede the first. */
function proofsIn(text: string): Proof[] {
  if (!text.includes(PRIMO_HEADER) && !text.includes(MPU_HEADER)) return readPari(text);
  const lines = text.split(/[\r\n]+/).map((line) => line.trim());
  const starts = lines.flatMap((line, at) => line === PRIMO_HEADER || line === MPU_HEADER ? [at] : []);
  return starts.map((at, index) =>
    (lines[at] === MPU_HEADER ? readMpu : readPrimo)(lines.slice(at, starts[index + 1]))
  );
}

/** The one or more certificates in a text, which messages call `name`. Throws InputError if any cannot be read. */
export function readCertificates(text: string, name: string): Proof[] {
  if (text.length > MAX_CERTIFICATE_LENGTH) {
    throw new InputError(`${name} is too long for a certificate: it has over ${MAX_CERTIFICATE_LENGTH} characters`);
  }
  try {
    const proofs = proofsIn(text);
    if (proofs.length === 0) throw new InputError(`${name} holds no certificate`);
    return proofs;
  } catch (error) {
    throw error instanceof Unreadable
      ? new InputError(`${name} cannot be read as a certificate: ${error.message}`)
      : error;
  }
}
