/** Text on standard input, in the encodings that editors and shells write. */

function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second !== 0) ? "utf-16be" : "utf-8";
}

/** Decodes chunks of UTF-8 or UTF-16, and drops byte-order marks wherever they stand. */
export async function* decodeChunks(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string, void, void> {
  let head = new Uint8Array(0);
  let decoder: TextDecoder | undefined;
  for await (let chunk of chunks) {
    if (!decoder) {
      head = head.length === 0 ? chunk.slice() : Uint8Array.from([...head, ...chunk]);
      if (head.length < 2) continue;
      chunk = head;
      decoder = new TextDecoder(encodingOf(head));
    }
    yield decoder.decode(chunk, { stream: true }).replaceAll("\ufeff", "");
  }
  yield decoder ? decoder.decode() : new TextDecoder().decode(head);
}
