/** The limits of the grammar of numbers. */

/** A number is below 2 to this power. */
export const PARSED_BITS = 65536;
export const MAX_NUMBER_TEXT = 65536;
/** How deep parentheses and powers may nest. */
export const MAX_NESTING = 512;
/** The most tokens of a form, and the most forms of a search. */
export const MAX_FORM_TOKENS = 256;
export const MAX_FORMS = 64;
