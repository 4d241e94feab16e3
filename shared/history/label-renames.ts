import { sizeReader } from "../view/sizes.js";
import { DEFAULT_VIEW } from "../view/view.js";
import type { Tag } from "./state.js";

// Renaming a label leaves no event, and earlier events keep the old name. So an issue's events show a label that was
// added and never removed, while the issue has another that was never added. This file pairs the two.

/** A label that an issue no longer has, though no event removed it. */
export interface VanishedLabel {
  readonly tag: Tag;
  /** Labels that no event explains, and that could be this one under a new name. */
  readonly candidates: readonly Tag[];
  /** Labels that were added after it. A team may add a new size label everywhere and then delete the old one. */
  readonly addedLater: readonly Tag[];
}

export interface Rename {
  readonly from: Tag;
  readonly to: Tag;
  readonly certain: boolean;
}

interface Evidence {
  readonly among?: "addedLater";
  readonly matches: (from: Tag, to: Tag) => boolean;
  /** Whether a match leaves no reasonable doubt, if it is the only one. */
  readonly conclusive: boolean;
}

const usualSize = sizeReader(DEFAULT_VIEW);

/** By the usual spellings, as a Snapshot does not depend on a view's `sizeLabel`. */
export const looksLikeSize = (label: string): boolean => usualSize(label) !== null;

const sizeIn = ([name]: Tag): number => usualSize(name) ?? Number(name);
const numberIn = ([name]: Tag): number => Number(/\d*\.?\d+/.exec(name)?.[0]);
const wordsIn = ([name]: Tag): string[] => name.toLowerCase().match(/\p{L}+|\d*\.?\d+/gu) ?? [name];
const isPartOf = (part: Tag, whole: Tag): boolean => wordsIn(part).every((word) => wordsIn(whole).includes(word));
const countSizes = (...tags: Tag[]): number => tags.filter(([name]) => looksLikeSize(name)).length;
const haveSameSize = (from: Tag, to: Tag): boolean => sizeIn(from) === sizeIn(to);

/**
 * Pairs vanished labels with their new names, by the strongest evidence first. `seenFromCreation` says that the events
 * cover the whole life; if not, a label without an event may simply be older than they are.
 */
export function findRenames(vanished: readonly VanishedLabel[], seenFromCreation: boolean): Rename[] {
  const strongestFirst: Evidence[] = [
    { matches: haveSameSize, conclusive: true },
    { matches: (from, to) => isPartOf(from, to) || isPartOf(to, from), conclusive: true },
    { matches: (from, to) => countSizes(from, to) === 2, conclusive: false },
    { matches: (from, to) => numberIn(from) === numberIn(to), conclusive: false },
    { matches: haveSameSize, among: "addedLater", conclusive: false },
    { matches: (from, to) => from[1] === to[1] && countSizes(from, to) === 0, conclusive: seenFromCreation },
    { matches: () => seenFromCreation, conclusive: false },
  ];
  const renames: Rename[] = [];
  const isPaired = ([name]: Tag): boolean => renames.some(({ from, to }) => from[0] === name || to[0] === name);

  for (const { matches, among = "candidates", conclusive } of strongestFirst) {
    const pairs = vanished
      .flatMap((label) => label[among].map((to) => ({ from: label.tag, to })))
      .filter(({ from, to }) => !isPaired(from) && !isPaired(to) && matches(from, to));
    for (const { from, to } of pairs) {
      if (isPaired(from) || isPaired(to)) continue;
      const choices = pairs.filter((pair) => pair.from === from || pair.to[0] === to[0]);
      renames.push({ from, to, certain: conclusive && choices.length === 1 });
    }
  }
  return renames;
}
