/** Finds the name that a mistyped one was meant to be. */

/** The fewest insertions, deletions, changes and swaps of neighbours that turn one name into the other. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] && i > 1 && j > 1
        ? rows[i - 2][j - 2] + 1
        : Infinity;
      row[j] = Math.min(
        rows[i - 1][j] + 1,
        row[j - 1] + 1,
        rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
        swapped,
      );
    }
  }
  return rows[a.length][b.length];
}

/** The first of the nearest names, unless all are far. One that starts with the other is near. */
export function nearest(typed: string, names: readonly string[]): string | undefined {
  const text = typed.toLowerCase().slice(0, 40);
  const far = (name: string): number =>
    Math.min(
      distance(text, name.toLowerCase()),
      text.length > 2 && (name.startsWith(text) || text.startsWith(name)) ? 1.5 : Infinity,
    );
  const [best] = names.toSorted((a, b) => far(a) - far(b));
  return far(best) <= Math.min(2, text.length / 2) ? best : undefined;
}
