/** Writes a gzipped ustar archive. The same files always give the same bytes. */

export interface Entry {
  /** ASCII, and shorter than 100 characters. */
  path: string;
  bytes: Uint8Array<ArrayBuffer>;
  mode: number;
}

const BLOCK = 512;

function header({ path, bytes, mode }: Entry): Uint8Array<ArrayBuffer> {
  if (path.length >= 100) throw new Error(`The path ${path} is too long for the archive`);
  const block = new Uint8Array(BLOCK);
  const put = (at: number, text: string): void => block.set(new TextEncoder().encode(text), at);
  const octal = (value: number, digits: number): string => value.toString(8).padStart(digits, "0") + "\0";
  put(0, path);
  // The mode, owner, group, size and time; the checksum, which counts itself as spaces; and the type.
  put(100, octal(mode, 7) + octal(0, 7) + octal(0, 7) + octal(bytes.length, 11) + octal(1e9, 11));
  put(148, "        0");
  put(257, "ustar\x0000");
  put(148, octal(block.reduce((sum, byte) => sum + byte, 0), 6));
  return block;
}

export function tarball(entries: Entry[]): Promise<Uint8Array<ArrayBuffer>> {
  const padding = ({ bytes }: Entry): Uint8Array<ArrayBuffer> => new Uint8Array(-bytes.length & BLOCK - 1);
  const archive = new Blob([
    ...entries.flatMap((entry) => [header(entry), entry.bytes, padding(entry)]),
    new Uint8Array(2 * BLOCK),
  ]);
  return new Response(archive.stream().pipeThrough(new CompressionStream("gzip"))).bytes();
}
