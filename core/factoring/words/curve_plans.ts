/** Writes the stage plans of the curves that split words, at the fixed addresses where the kernel finds them. */

import type { SieveMachine } from "../../sieve/kernels.ts";
import { finishSteps } from "../../wasm/machine.ts";
import { planStages } from "../curves/stage_plan.ts";
import { PLAN_SIZE, WORD_PLAN_BYTES, WORD_PLAN_DATA, WORD_PLANS, WORD_STEP } from "../layout.ts";
import { WORD_LEVELS, WORD_STAGE_RATIO } from "../tuning.ts";

export function planWordCurves(machine: SieveMachine): void {
  WORD_LEVELS.forEach((b1, level) => {
    const mark = machine.mark();
    const { bits, length, masks, giants } = finishSteps(planStages(machine, b1, WORD_STAGE_RATIO * b1, WORD_STEP));
    const bytes = masks + 4 * giants - bits;
    if (bytes > WORD_PLAN_BYTES) throw new Error("Internal fault: the plan of a word's curve is too long");
    const copy = WORD_PLAN_DATA + WORD_PLAN_BYTES * level;
    machine.u8.copyWithin(copy, bits, bits + bytes);
    machine.u32.set([copy, length, copy + masks - bits, giants], (WORD_PLANS + PLAN_SIZE * level) / 4);
    machine.release(mark);
  });
}
