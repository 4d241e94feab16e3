export const FONT_SIZE = 12;

/** How much wider bold text is. */
export const BOLD_FACTOR = 1.1;

function emsOf(letter: string): number {
  if (/[ilj.,:;'|! ]/.test(letter)) return 0.32;
  if (/[tfr()/-]/.test(letter)) return 0.42;
  if (/[mwMW%@]/.test(letter) || letter > "\u2013") return letter > "\uD800" ? 1.3 : 1;
  return letter === letter.toLowerCase() ? 0.62 : 0.74;
}

/** Measuring text is much of the cost of a small chart, so the usual letters are looked up. */
const ASCII_EMS = Array.from({ length: 128 }, (_, code) => emsOf(String.fromCharCode(code)));

/** A generous estimate in pixels: the server cannot measure text, and a browser may use any font. */
export function textWidth(text: string, size = FONT_SIZE): number {
  let ems = 0;
  for (const letter of text) ems += ASCII_EMS[letter.charCodeAt(0)] ?? emsOf(letter);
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

/** Breaks text at spaces into at most `maxLines` lines, and cuts what is left over. */
export function wrapText(text: string, width: number, maxLines: number, size = FONT_SIZE): string[] {
  const fitted = fitText(text, width, size);
  const cut = fitted.lastIndexOf(" ");
  if (fitted === text || maxLines < 2 || cut < 1) return [fitted];
  return [text.slice(0, cut), ...wrapText(text.slice(cut + 1), width, maxLines - 1, size)];
}
