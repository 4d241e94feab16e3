import type { Named, Renewable } from "./state.js";

/** A name without case, emoji, invisible characters or punctuation. One that has nothing else is kept. */
export function plainName(name: string): string {
  const words = name
    .replace(/:[a-z][\w+-]*:|[\d#*]\ufe0f?\u20e3|\p{Default_Ignorable_Code_Point}/gu, "")
    .replace(/\p{Extended_Pictographic}/gu, " ")
    .normalize("NFKC")
    .toLowerCase()
    .match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu);
  return words?.join(" ") ?? name.replace(/\p{Default_Ignorable_Code_Point}/gu, "").trim();
}

/** What bears a name now, exactly or loosely; else what bore it before. */
export function findNamed<Thing extends Renewable<Named>>(things: readonly Thing[], name: string): Thing | undefined {
  const plain = plainName(name);
  const present = things.filter(({ goneAt }) => goneAt === undefined);
  return (
    present.find(({ looks }) => looks.at(-1)?.[1].name === name) ??
    present.find(({ looks }) => plainName(looks.at(-1)?.[1].name ?? "") === plain) ??
    [...present, ...things].find(({ looks }) => looks.some(([, look]) => plainName(look.name) === plain))
  );
}

/** `"A", "B"`, for a message. Anyone who can edit the board writes these names, so control characters are escaped. */
export const quoted = (names: readonly string[]): string =>
  names.map((name) => JSON.stringify(name.replace(/[\p{Cc}\p{Bidi_Control}]/gu, " ").slice(0, 80))).join(", ");
