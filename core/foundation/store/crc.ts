/** The CRC-32 of zlib and PNG, which is the checksum of stored files. It detects accidents, and not forgery. */

/** A polynomial over GF(2) is kept in 32 bits, with its constant term in the highest. */
const POLYNOMIAL = 0xedb88320;
const ONE = 1 << 31;

function timesX(value: number): number {
  return value >>> 1 ^ POLYNOMIAL & -(value & 1);
}

function multiply(a: number, b: number): number {
  let product = 0;
  for (; a !== 0; a <<= 1, b = timesX(b)) if (a < 0) product ^= b;
  return product;
}

const X8 = ONE >>> 8;
let byByte: Int32Array | undefined;

/** The CRC of a text that has the CRC `before`, followed by `bytes`. */
export function crc32(bytes: Uint8Array, before: number = 0): number {
  byByte ??= Int32Array.from({ length: 256 }, (_, byte) => multiply(X8, byte));
  const table = byByte;
  let crc = ~before;
  for (let i = 0; i < bytes.length; i++) crc = crc >>> 8 ^ table[(crc ^ bytes[i]) & 0xff];
  return ~crc;
}

/** The CRC of two texts in a row, from that of each and the length of the second. */
export function joinCrcs(first: number, second: number, length: number): number {
  for (let power = X8; length > 0; length = Math.floor(length / 2), power = multiply(power | 0, power)) {
    if (length % 2 === 1) first = multiply(power | 0, first);
  }
  return first ^ second;
}
