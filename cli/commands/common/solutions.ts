/** Prints the values of a variable at which forms are prime, for `list`, `nth`, `next` and `prev`. */

import { asBigInts, endsOf, type Values, writeValues } from "../../../core/engines/jobs/value_text.ts";
import { formsOf } from "../../../core/engines/search/form.ts";
import { max } from "../../../core/foundation/arithmetic/integers.ts";
import { type Primality, primalityOf } from "../../../core/foundation/arithmetic/primality.ts";
import type { Looks } from "../../../core/surface/queries/description.ts";
import type { Queries } from "../../../core/surface/queries/query.ts";
import type { Reporter } from "./answering.ts";

/** The lines for some solutions. Unless all of them are proven, each line of JSON says what its own primes are. */
export function solutionLines(
  query: Queries["form-list" | "form-nth"],
  found: Values,
  primality: Primality,
  { json, values }: Looks,
): string | Uint8Array {
  if (!json && !values) return writeValues(found, "", "\n");
  const forms = formsOf(query);
  return asBigInts(found).map((x) => {
    const primes = forms.map((form) => form.at(x)!);
    if (!json) return `${primes.join(" ")}\n`;
    const line = {
      [forms[0].variable]: `${x}`,
      primes: values ? primes.map(String) : undefined,
      primality: primalityOf(primes.reduce(max), primality === "proven"),
    };
    return `${JSON.stringify(line)}\n`;
  }).join("");
}

export const reportSolutions: Reporter<Queries["form-list"]> = (context, output, { description, query }, looks) => ({
  async take(found) {
    for (const values of found) {
      context.clearProgress();
      const primality = description.primality({ ...query, ...endsOf(values) });
      context.notePrimality(primality);
      if (looks.layout === "u64") await output.write(new Uint8Array(BigUint64Array.from(asBigInts(values)).buffer));
      else await output.writeLines(solutionLines(query, values, primality, looks));
    }
  },
  print: () => context.finish(output),
});
