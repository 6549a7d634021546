/** Warnings about input that is answered, but may not mean what it seems to. */

const warned = new Set<string>();
let listener: ((message: string) => void) | undefined;

/** Says where warnings go. Until then they are dropped. */
export function hearWarnings(hear: (message: string) => void): void {
  listener = hear;
}

/** Gives a warning, unless one of its `kind` has been given before. */
export function warnOnce(kind: string, message: string): void {
  if (!warned.has(kind)) listener?.(message);
  warned.add(kind);
}
