/** Quotes the user's text in a message. The text may hold control characters, or be very long. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}
