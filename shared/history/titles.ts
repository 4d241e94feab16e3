import type { MilestoneSummary } from "../snapshot/types.js";
import { toSeconds } from "./state.js";
import type { Stay, TitleAt } from "./stays.js";

// Events name a milestone by the title that it had then, and titles get changed and handed on. What is certain:
// a milestone's title today, and that an issue's running stay is in the milestone which the issue is in today.

interface Candidate {
  readonly number: number;
  readonly createdAt: number;
  readonly closedAt: number;
  /** Oldest first. The last is its title today. */
  readonly titlesSeen: TitleAt[];
  readonly titles: Set<string>;
}

/** Penalties, in seconds of distance: each outweighs any real distance and all the smaller ones. */
const WAS_CLOSED = 1e10;
const BORE_ANOTHER_TITLE = 1e11;
const NEVER_BORE_IT = 1e12;

/**
 * Sets `milestone` on each stay that can be placed; running stays come with theirs.
 * Returns when each milestone's title was first seen.
 */
export function placeStays(stays: readonly Stay[], milestones: readonly MilestoneSummary[]): Map<number, number> {
  const today = stays.reduce((latest, stay) => Math.max(latest, stay.endedAt ?? stay.notBefore), 0) + 1;
  const candidates = new Map<number, Candidate>();
  for (const { number, title, createdAt, closedAt, former = [] } of milestones) {
    candidates.set(number, {
      number,
      createdAt: toSeconds(createdAt),
      closedAt: closedAt ? toSeconds(closedAt) : Number.POSITIVE_INFINITY,
      titlesSeen: [
        ...former.map((each) => ({ at: Math.min(toSeconds(each.until), today - 1), title: each.title })),
        { at: today, title },
      ],
      titles: new Set([title, ...former.map((each) => each.title)]),
    });
  }

  function learnFrom(placed: readonly Stay[]): void {
    for (const stay of placed) {
      const candidate = candidates.get(stay.milestone ?? 0);
      for (const seen of endsOf(stay)) {
        candidate?.titlesSeen.push(seen);
        candidate?.titles.add(seen.title);
      }
    }
    for (const { titlesSeen } of candidates.values()) titlesSeen.sort((a, b) => a.at - b.at);
  }

  function place(unplaced: readonly Stay[]): Stay[] {
    const all = [...candidates.values()];
    for (const stay of unplaced) stay.milestone = likeliest(endsOf(stay), all);
    const placed = unplaced.filter((stay) => stay.milestone !== null);
    learnFrom(placed);
    return placed;
  }

  const open = (): Stay[] => stays.filter((stay) => stay.milestone === null);
  learnFrom(stays.filter((stay) => stay.milestone !== null));
  // A stay that spans a rename ties an old title to a newer one, which may in turn place an older stay.
  while (place(open().filter(({ join, leave }) => join && leave && join.title !== leave.title)).length > 0);
  place(open());
  return new Map([...candidates.values()].map(({ number, titlesSeen }) => [number, titlesSeen[0]?.at ?? today]));
}

export function endsOf({ join, leave }: Stay): TitleAt[] {
  return [join, leave].filter((end) => end !== null);
}

function likeliest(ends: readonly TitleAt[], candidates: readonly Candidate[]): number | null {
  const possible = candidates.filter(
    ({ createdAt, titles }) => ends.every(({ at }) => at >= createdAt) && ends.some(({ title }) => titles.has(title)),
  );
  const distances = possible.map((candidate) => ends.reduce((sum, end) => sum + distance(candidate, end), 0));
  return possible[distances.indexOf(Math.min(...distances))]?.number ?? null;
}

/** How far the nearest evidence is that this milestone bore this title at this time. */
function distance({ titlesSeen, titles, closedAt }: Candidate, { at, title }: TitleAt): number {
  if (!titles.has(title)) return NEVER_BORE_IT;
  let low = 0;
  for (let high = titlesSeen.length - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if ((titlesSeen[middle] as TitleAt).at < at) low = middle + 1;
    else high = middle;
  }
  const gaps = [titlesSeen[low - 1], titlesSeen[low]].flatMap((neighbour) =>
    neighbour?.title === title ? Math.abs(neighbour.at - at) : [],
  );
  if (gaps.length === 2) return 0;
  return (gaps[0] ?? BORE_ANOTHER_TITLE) + (at > closedAt ? WAS_CLOSED : 0);
}
