/** Writes the stage plans of the curves that split words, at the fixed addresses where the kernel finds them. */

import { finishSteps, type Machine } from "../../../foundation/wasm/machine.ts";
import { primePowers } from "../curves/multiplier.ts";
import { Pairing } from "../curves/pairing.ts";
import { PLAN_SIZE, WORD_PLAN_BYTES, WORD_PLAN_DATA, WORD_PLANS, WORD_STEP } from "../layout.ts";
import { WORD_LEVELS, WORD_STAGE_RATIO } from "../tuning.ts";

export function planWordCurves(machine: Machine): void {
  WORD_LEVELS.forEach((b1, level) => {
    const b2 = WORD_STAGE_RATIO * b1;
    const giants = Math.round(b2 / WORD_STEP);
    const { value, bits } = finishSteps(primePowers(1, b1, b1));
    const masks = finishSteps(new Pairing(b1, b2, { step: WORD_STEP, reach: 1, batch: giants }).masks(1, giants));
    const words = Array.from({ length: Math.ceil(bits / 32) }, (_, i) => Number(value >> BigInt(32 * i) & 0xffffffffn));
    if (4 * (words.length + giants) > WORD_PLAN_BYTES) {
      throw new Error("Internal fault: the plan of a word's curve is too long");
    }
    const data = WORD_PLAN_DATA + WORD_PLAN_BYTES * level;
    machine.u32.set([...words, ...masks], data / 4);
    machine.u32.set([data, bits, data + 4 * words.length, giants], (WORD_PLANS + PLAN_SIZE * level) / 4);
  });
}
