const ZERO_WIDTH_SPACE = "\u200b";
/** Control characters, direction marks, and halves of a surrogate pair, which a JSON reader may refuse. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu;
/** What begins a mention, a hashtag, a channel's name, an emoji or a card's function, or is part of an address. */
const TRIGGER = /[@#~](?=\S)|(?<!\d):(?=\S)|:(?=[^\s\d])|\.(?=\p{L}{2})|(?<=www\d{0,3})\.|\{(?=\{)/giu;
const LOOK_ALIKES: Readonly<Record<string, string>> = {
  "*": "∗",
  _: "ˍ",
  "~": "∼",
  "`": "ˋ",
  "|": "∣",
  "\\": "∖",
  "<": "‹",
  ">": "›",
  "[": "⟦",
  "]": "⟧",
};

/** One line of at most `length` code points. */
export function clip(text: string, length: number): string {
  const points = [...text.replace(/\s+/g, " ").replace(UNPRINTABLE, "").trim()];
  if (points.length <= length) return points.join("");
  return `${points
    .slice(0, length - 1)
    .join("")
    .trimEnd()}…`;
}

/** Looks the same, but a chat finds in it nobody to notify and nothing to link. */
export const breakTriggers = (text: string): string => text.replace(TRIGGER, `$&${ZERO_WIDTH_SPACE}`);

/** Swaps the marks of bold, italic, struck-out and code text for look-alikes. An underscore inside a word is no mark. */
export const swapEmphasis = (text: string): string =>
  text.replace(/[*~`]|(?<![a-z\d])_|_(?![a-z\d])/gi, (mark) => LOOK_ALIKES[mark] ?? mark);

/** For a field that has no way to escape, and that some clients read as Markdown. */
export const swapMarkup = (text: string): string =>
  swapEmphasis(text).replace(/[|\\<>[\]]/g, (mark) => LOOK_ALIKES[mark] ?? mark);
