import { BurnlineError } from "../errors.js";
import { type Feed, isShown, type KnownIssue, type RepoState, withEvents, withIssues } from "../history/state.js";
import { expire } from "./expire.js";
import { type FeedPage, feedUrl, reachOf, readFeedPage, trimPage } from "./feed-page.js";
import type { Reader } from "./reader.js";
import type { FeedEntry } from "./trim.js";

/** GitHub lists no more than 30,000 of a repo's events. */
const CAP_PAGES = 300;
/** After a pause this long, deletions may have moved unread events up onto the page last read. */
const RESUME_AFTER_MS = 60_000;
/** A chart waits for its poll. What lies beyond this many pages is read as history, in the background. */
const MAX_POLL_PAGES = 3;

/** Applies a call's result to the state as it is by then, since polls do not wait for history. */
export type StateUpdate = (state: RepoState) => RepoState;

/** Reads the feed's first page, or the page after those already read. */
export async function readOlderPage(before: RepoState, reader: Reader): Promise<StateUpdate> {
  const paused = before.feed && reader.now() - before.feed.lastPage.readAt > RESUME_AFTER_MS;
  const url = (paused ? before.feed?.lastPage.url : before.feed?.next) ?? feedUrl(reader);
  const page = await readFeedPage(before, reader, url);
  const entries = page?.value ?? [];
  return (state) => {
    const { feed } = state;
    const issues = entries.flatMap(({ issue }) => issue ?? []);
    if (feed?.lastPage !== before.feed?.lastPage || isOutdated(issues, before, state)) return state;
    // A change to a known issue must come with its event. Those are on the first page, or in a gap.
    const taken = takeEntries(state, entries, !feed || Boolean(feed.older));
    return withPage({ ...taken, feed: feed ?? startFeed(page, reader) }, url, page, reader, paused ? 0 : 1);
  };
}

/** Reads what has happened since the newest event known. If that is far back, leaves a gap for history to close. */
export async function catchUpFeed(state: RepoState, reader: Reader): Promise<RepoState> {
  const { feed, filled } = state;
  if (!feed) return state;
  const head = await reader.pageUnless(feed.etag, feedUrl(reader), trimPage(state));
  if (!head) return { ...state, feed: { ...feed, checkedAt: reader.now() } };

  const older = feed.newest ? { ...feed, filled } : undefined;
  const take = (into: RepoState, url: string, page: FeedPage | null): RepoState =>
    withPage(takeEntries(into, page?.value ?? [], true), url, page, reader, 1);
  let next = take({ ...state, filled: [], feed: { ...startFeed(head, reader), older } }, feedUrl(reader), head);
  const hasGap = (): boolean => (older ? next.feed?.older === older : Boolean(next.feed?.next));
  for (let pages = 1; pages < MAX_POLL_PAGES && hasGap() && reader.spareCalls(true) > 0; pages++) {
    const url = next.feed?.next;
    if (!url) break;
    try {
      next = take(next, url, await readFeedPage(next, reader, url));
    } catch (error) {
      if (!(error instanceof BurnlineError && error.temporary)) throw error;
      break;
    }
  }
  if (!hasGap()) return next;
  // Until the gap is closed, only the issue lists can say how things stand today.
  return expire(next, { issues: true }, reader.now());
}

/** True if a poll since `before` had news of one of these issues, which only an older reply describes. */
export function isOutdated(issues: readonly KnownIssue[], before: RepoState, state: RepoState): boolean {
  const news = new Set(state.events.slice(before.events.length).map(({ issue }) => issue));
  return issues.some(({ number }) => news.has(number) && !state.issues[number]);
}

/** Whether an issue that is held as gone turns out to have only moved. Any other sight of it is an old one. */
export function hasReturned(issue: KnownIssue, known: KnownIssue): boolean {
  if (!known.goneAt || issue.updatedAt < known.updatedAt) return false;
  return issue.milestone !== known.milestone || issue.updatedAt > known.goneAt;
}

/** The issues whose own events were read before a gap that is now closed, and since. */
export function filledAcross({ filled }: RepoState, older: readonly number[]): readonly number[] {
  return filled.length > 0 ? [...new Set([...older, ...filled])] : older;
}

function startFeed(head: FeedPage | null, reader: Reader): Feed {
  const entries = head?.value ?? [];
  const latest = (field: "at" | "id"): number => Math.max(...entries.map((entry) => entry[field]));
  return {
    etag: head?.etag ?? null,
    checkedAt: reader.now(),
    newest: entries.length > 0 ? { at: latest("at"), id: latest("id") } : null,
    oldestAt: null,
    pages: 0,
    lastPage: { url: feedUrl(reader), readAt: reader.now() },
    next: null,
    capped: false,
  };
}

/** Moves the feed's position past a page, which is null at the cap. */
function withPage(state: RepoState, url: string, page: FeedPage | null, reader: Reader, newPages: number): RepoState {
  const { older, ...feed } = state.feed as Feed;
  if (!page) return { ...state, feed: { ...(state.feed as Feed), next: null, capped: true } };

  const known = older?.newest;
  if (known && page.value.some(({ at, id }) => at <= known.at && id <= known.id)) {
    const { filled, ...joined } = older;
    const { etag, newest, checkedAt } = feed;
    return { ...state, filled: filledAcross(state, filled), feed: { ...joined, etag, newest, checkedAt } };
  }

  const pages = feed.pages + newPages;
  const oldestAt = Math.min(feed.oldestAt ?? Infinity, reachOf(state, page.value));
  // Twice the cap leaves room for shifted pages, and still ends a feed that links in a circle.
  const next = pages < 2 * CAP_PAGES ? page.next : null;
  // A long feed that ends short of events which it once listed has a cap too.
  const capped = !next && pages >= (older ? 2 : CAP_PAGES);
  return {
    ...state,
    feed: {
      ...feed,
      ...(older && (next || capped) && { older }),
      oldestAt: Number.isFinite(oldestAt) ? oldestAt : null,
      pages,
      lastPage: { url, readAt: reader.now() },
      next,
      capped,
    },
  };
}

function takeEntries(state: RepoState, entries: readonly FeedEntry[], hasNews: boolean): RepoState {
  const issues = new Map<number, KnownIssue>();
  for (const { issue, event } of entries) {
    if (!issue || !isShown(state, issue)) continue;
    const known = state.issues[issue.number];
    const isWanted = !known
      ? issue.milestone !== null || event?.kind.endsWith("milestoned")
      : known.goneAt
        ? hasReturned(issue, known)
        : hasNews && issue.updatedAt >= known.updatedAt;
    if (isWanted) issues.set(issue.number, issue);
  }
  const events = entries.flatMap(({ event }) => event ?? []);
  return withEvents(withIssues(state, [...issues.values()]), events);
}
