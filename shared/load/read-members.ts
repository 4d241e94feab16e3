import { PAGE_SIZE } from "../github/paging.js";
import { isShown, membersOf, type PageMark, type RepoState, withIssues } from "../history/state.js";
import type { MilestoneSummary } from "../snapshot/types.js";
import { catchUpFeed, type StateUpdate } from "./read-feed.js";
import type { Reader } from "./reader.js";
import { trimIssue } from "./trim.js";

/** How far our clock may be from GitHub's. */
const CLOCK_SLACK_MS = 300_000;

/** Reads a milestone's issue list, which has the last word on who its members are, and tracks the milestone. */
export async function readMembers(state: RepoState, reader: Reader, milestone: MilestoneSummary): Promise<RepoState> {
  const { number } = milestone;
  // The counters are no guide to whether this is worth a call: they can say 0 of a full milestone.
  const { pages, items } = await listIssues(state, reader, number, trustedPages(state, number));

  let next = withIssues(state, items);
  const listed = new Set(pages.flatMap((page) => page.numbers));
  const unlisted = membersOf(next, number).filter((issue) => !listed.has(issue.number) && isShown(state, issue));
  // A list that is ahead of the feed would look like missing events.
  const feedAge = (next.feed?.checkedAt ?? Number.POSITIVE_INFINITY) - CLOCK_SLACK_MS;
  const newsInList = items.some(
    (issue) => next.issues[issue.number] !== state.issues[issue.number] && issue.updatedAt * 1000 > feedAge,
  );
  if (unlisted.length > 0 || newsInList) next = await catchUpFeed(next, reader);
  // One that has only just moved has now come with its event.
  const missing = unlisted.filter((issue) => next.issues[issue.number] === issue);
  const explained = missing[0] ? await (await import("./read-issue.js")).explainMissing(next, reader, missing) : [];
  next = withIssues(next, explained);

  // While one is unexplained, the list stays due, so that the next poll asks again.
  const readAt = explained.length < missing.length ? 0 : reader.now();
  const tracked = { pages, readAt, counterGap: counterGap(next, milestone) };
  return { ...next, tracked: { ...next.tracked, [number]: tracked } };
}

/** Reads an earlier sprint's issue list, without tracking it: from then on the feed keeps its issues up to date. */
export async function readEarlierMembers(before: RepoState, reader: Reader, milestone: number): Promise<StateUpdate> {
  const { items } = await listIssues(before, reader, milestone, []);
  return (state) => {
    const unknown = items.filter(({ number }) => !state.issues[number]);
    return { ...withIssues(state, unknown), listed: [...state.listed, milestone] };
  };
}

function listIssues({ repo }: RepoState, reader: Reader, milestone: number, known: readonly PageMark[]) {
  const path = `/issues?milestone=${milestone}&state=all&per_page=${PAGE_SIZE}`;
  return reader.list(path, known, (item) => ({ ...trimIssue(item, repo), milestone }));
}

/** A 304 can only stand in for a page whose issues are all still held as members. */
function trustedPages(state: RepoState, milestone: number): PageMark[] {
  return (state.tracked[milestone]?.pages ?? []).filter((page) =>
    page.numbers.every((number) => state.issues[number]?.milestone === milestone && !state.issues[number].goneAt),
  );
}

/** The counters include pull requests that a token may not see, so only a change in the gap means anything. */
export function counterGap(state: RepoState, milestone: MilestoneSummary): string {
  const members = membersOf(state, milestone.number);
  const open = members.filter((issue) => issue.closedAt === null).length;
  return `${milestone.openItems - open} open, ${milestone.closedItems - (members.length - open)} closed`;
}
