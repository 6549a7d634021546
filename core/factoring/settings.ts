/** What a caller may ask of factoring, and what it hears on the way. */

import type { Part } from "./factorization.ts";
import type { Harvest, SieveSettings } from "./quadratic/harvest.ts";

/** What is being done to a part, for a person to see. */
export interface Stage {
  part: bigint;
  activity: string;
  /** Where the end can be foreseen. */
  fraction?: number;
  /** Only luck can split it now. */
  beyondReach?: boolean;
}

/** Hears of all the work that would be dear to do again. */
export interface Journal {
  noteDivisor(divisor: bigint): void;
  noteAttempts(part: Part): void;
  noteHarvest(harvest: Harvest): void;
}

export interface FactorSettings extends SieveSettings {
  onStage?(stage: Stage): void;
  journal?: Journal;
}
