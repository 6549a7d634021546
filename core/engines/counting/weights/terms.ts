/** Sums a range of any term of a count with weights. */

import type { Steps } from "../../../foundation/wasm/machine.ts";
import type { Sums, Term } from "../partial_sums.ts";
import type { Tables } from "../tables.ts";
import { weighOrdinary, weighSigma } from "./closed_terms.ts";
import { weighEasy, weighHard, weighQuotients } from "./sieved_terms.ts";

export const WEIGHED_TERMS: Record<Term, (tables: Tables, from: number, to: number) => Steps<Sums>> = {
  sigma: weighSigma,
  phi0: weighOrdinary,
  ac: weighEasy,
  d: weighHard,
  b: weighQuotients,
};
