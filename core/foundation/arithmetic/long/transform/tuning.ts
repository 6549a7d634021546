/**
 * The tuning constants of products by transform, as measured on Zen 3. The guards, and not these, keep results right.
 */

import type { ProductPath } from "../kernels.ts";

/** A term that lies further than this from an integer raises the alarm. An error must pass 0.6 to go unseen. */
export const MOST_DISTANCE = 0.4;

/**
 * Two digits may have this many bits together, less half the logarithm of the length. With random digits, the furthest
 * of 2e7 terms then lies 0.2 to 0.3 from its integer, and the alarm is about seven standard deviations away.
 */
export const ROUNDED_BITS = 48.3;
/** Half the digits of a padded transform are 0, and Montgomery's way adds two products. */
export const LOST_BITS = { padded: -0.75, Montgomery: 0.15 } as const;

/** A square's time in each way, over that in a weighted transform of the same length. */
const SLOWNESS = { weighted: 1, padded: 1.17, Montgomery: 3.6 } as const;
const UNFUSED_SLOWNESS = 1.14;

/** About the nanoseconds of a modular square. */
export function squareNs(kind: keyof typeof SLOWNESS, length: number, path: ProductPath): number {
  const weighted = 250 + length * (1.6 + 0.29 * Math.log2(length));
  return weighted * SLOWNESS[kind] * (path === "fused" ? 1 : UNFUSED_SLOWNESS);
}

/** A product of two numbers, and a step of a Lucas sequence's ladder, over a square. */
export const PRODUCT_OVER_SQUARE = 1.35;
export const LADDER_OVER_SQUARE = 2.45;

/** The tables and constants of a test, and the conversions from and to bigints, take as long as this many squares. */
export const SET_UP_SQUARES = { weighted: 450, padded: 450, Montgomery: 800 } as const;

/**
 * A segment of a chain should take this long, and have this many steps at least. A stop loses the segment that has
 * been begun. Its check takes 2.5 times the square root of its steps.
 */
export const SEGMENT_NS = 2e9;
export const LEAST_SEGMENT = 8192;
/** With bookmarks, the segments double from this, so that a run that is soon stopped keeps half of its work. */
export const FIRST_SAVED_SEGMENT = 512;
/** A shorter segment is checked by doing it twice. */
export const LEAST_GERBICZ_STEPS = 64;

/**
 * Digits that are not random, as those of 1 / 3 are not, raise the alarm for a few steps. So a longer transform takes
 * over for this many steps beyond an alarm. After this many segments in a row that raise one, it takes over for good.
 */
export const CAREFUL_STEPS = 40;
export const MOST_ALARMS = 3;
/** No digits need a transform that is more lengths up than this. */
export const MOST_LENGTHENINGS = 5;
