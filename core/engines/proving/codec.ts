/**
 * The checkpoint of a proof by elliptic curves holds the descent so far, with the points that have been found for it.
 * That of a test or a quick proof holds the bookmarks of its chains.
 */

import { abridged } from "../../foundation/arithmetic/integers.ts";
import type { Bookmark } from "../../foundation/arithmetic/long/chains.ts";
import { big, type Check, type Codec, listOf, optional, record, signed, small } from "../../foundation/store/codec.ts";
import type { Descent } from "./ecpp/descent.ts";
import type { Stage } from "./ecpp/ecpp.ts";

export interface ProofRecord {
  command: "prove";
  n: bigint;
}

/** Each stage leaves out its N, which follows from the one before. `stalled` is left out while it is empty. */
export interface StoredDescent {
  chain: Omit<Stage, "n">[];
  stalled?: bigint[];
}

const STAGE = record({
  discriminant: Number.isSafeInteger,
  t: signed,
  s: big,
  point: optional(record({ a: big, x: big, y: big })),
});

export const PROOF_CODEC: Codec<ProofRecord> = {
  describe: ({ n }) => `prove ${abridged(n)}`,
  versionOf: () => 3,
  shapes: [
    ["checkpoint", [3], record({ job: record({ n: big }), chain: listOf(STAGE), stalled: optional(listOf(big)) })],
  ],
};

export function storeDescent({ chain, stalled }: Descent<Stage>): StoredDescent {
  return { chain: chain.map(({ n: _, ...stage }) => stage), ...stalled.length > 0 && { stalled: [...stalled] } };
}

/** Its numbers are in hexadecimal, which takes no time to convert however long they are. */
export interface TestRecord {
  command: "isprime";
  n: string;
  prove: boolean;
}

export interface StoredTest {
  bookmarks: { at: number; values: string[] }[];
}

function inHexadecimal(value: bigint): string {
  return `0x${value.toString(16)}`;
}

const hexadecimal: Check = (value) => typeof value === "string" && /^0x[\da-f]{1,250001}$/.test(value);

export const TEST_CODEC: Codec<TestRecord> = {
  describe: ({ n, prove }) => `isprime ${prove ? "--prove " : ""}${abridged(BigInt(n))}`,
  versionOf: () => 5,
  shapes: [[
    "checkpoint",
    [5],
    record({ job: record({ n: hexadecimal }), bookmarks: listOf(record({ at: small, values: listOf(hexadecimal) })) }),
  ]],
};

export function testRecordOf(n: bigint, prove: boolean): TestRecord {
  return { command: "isprime", n: inHexadecimal(n), prove };
}

export function storeBookmarks(bookmarks: Bookmark[]): StoredTest {
  return { bookmarks: bookmarks.map(({ at, values }) => ({ at, values: values.map(inHexadecimal) })) };
}

export function restoreBookmarks({ bookmarks }: StoredTest): Bookmark[] {
  return bookmarks.map(({ at, values }) => ({ at, values: values.map(BigInt) }));
}
