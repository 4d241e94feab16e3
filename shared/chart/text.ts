export const FONT_SIZE = 12;

/** How much wider bold text is. */
export const BOLD_FACTOR = 1.1;

/** A generous estimate in pixels: the server cannot measure text, and a browser may use any font. */
export function textWidth(text: string, size = FONT_SIZE): number {
  let ems = 0;
  for (const letter of text) {
    if (/[ilj.,:;'|! ]/.test(letter)) ems += 0.32;
    else if (/[tfr()/-]/.test(letter)) ems += 0.42;
    else if (/[mwMW%@]/.test(letter) || letter > "\u2013") ems += letter > "\uD800" ? 1.3 : 1;
    else ems += letter === letter.toLowerCase() ? 0.62 : 0.74;
  }
  return ems * size;
}

/** Cuts text to a width, with an ellipsis. */
export function fitText(text: string, width: number, size = FONT_SIZE): string {
  if (textWidth(text, size) <= width) return text;
  let kept = "";
  let used = size;
  for (const letter of text) {
    used += textWidth(letter, size);
    if (used > width) break;
    kept += letter;
  }
  return `${kept.trimEnd()}…`;
}
