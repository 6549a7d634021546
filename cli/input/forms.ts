/** Reads the forms of a search. */

import type { FormSpec } from "../../core/engines/search/form.ts";
import { checkForms } from "../../core/surface/api/form_texts.ts";
import type { Inputs } from "./inputs.ts";

export function specOf(inputs: Inputs, forms: string[] = inputs.forms): FormSpec {
  inputs.refuseBoth("form", "tuplet");
  inputs.refuseBoth("form", "pattern");
  inputs.refuseBoth("form", "step");
  return { forms: checkForms(forms), ...inputs.residueClass() };
}
