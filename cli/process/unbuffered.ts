/**
 * Exact writes, on Deno, to a standard output that does not block. Deno puts Rust's line buffer before it, and flushes
 * that after each write. If the flush would block, the whole call fails, and nobody knows how many bytes went out.
 */

import { attempt, codeOf, linksFrom } from "../../core/foundation/store/files.ts";
import type { Write } from "./contract.ts";
import { patiently } from "./retry.ts";

const LINE_FEED = 10;
/** A Unix socket takes a write of this size whole or not at all. Others, such as TCP, promise that only for a byte. */
const UNIX_ATOMIC_BYTES = 2048;
/** Text without a line feed that is this short goes into the buffer, whatever then becomes of the flush. */
const BUFFERED_BYTES = 512;

function isUnixSocket(): boolean {
  const inode = /socket:\[(\d+)/.exec(linksFrom("/dev/fd/1").at(-1)!)?.[1];
  let found = false;
  attempt(() =>
    found = Deno.readTextFileSync("/proc/net/unix").split("\n").some((line) => line.split(/ +/)[6] === inode)
  );
  return inode !== undefined && found;
}

/** Makes only writes whose fate is known: whole lines that cannot be split, and text that waits in the buffer. */
function writeInSmallSteps(atomicBytes: number): Write {
  return async (bytes) => {
    const lines = bytes.subarray(0, atomicBytes).lastIndexOf(LINE_FEED) + 1;
    if (lines > 0) return Deno.stdout.writeSync(bytes.subarray(0, lines));
    const short = bytes.subarray(0, BUFFERED_BYTES);
    const end = short.indexOf(LINE_FEED);
    const text = end < 0 ? short : short.subarray(0, end);
    try {
      Deno.stdout.writeSync(text);
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") throw error;
      await patiently(() => Deno.stdout.write(new Uint8Array(0)));
    }
    return text.length;
  };
}

export async function openUnbuffered(): Promise<Write> {
  try {
    // A second handle has no buffer. Linux gives none for a socket, or for another user's pipe.
    const file = await Deno.open("/dev/fd/1", { write: true });
    return (bytes) => file.write(bytes);
  } catch {
    return writeInSmallSteps(isUnixSocket() ? UNIX_ATOMIC_BYTES : 1);
  }
}
