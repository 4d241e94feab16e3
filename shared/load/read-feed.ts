import { BurnlineError } from "../errors.js";
import { PAGE_SIZE } from "../github/paging.js";
import {
  type Feed,
  type KnownEvent,
  type KnownIssue,
  type RepoState,
  withEvents,
  withIssues,
} from "../history/state.js";
import type { Page, Reader } from "./reader.js";
import { type FeedEntry, listOf, trimEvent, trimFeedEntry } from "./trim.js";

/** GitHub lists no more than 30,000 of a repo's events. */
const CAP_PAGES = 300;
/** After a pause this long, deletions may have moved unread events up onto the page last read. */
const RESUME_AFTER_MS = 60_000;
const MAX_OWN_EVENT_PAGES = 30;

const feedUrl = (reader: Reader): string => reader.url(`/issues/events?per_page=${PAGE_SIZE}`);

const trimPage =
  ({ repo }: RepoState) =>
  (json: unknown): FeedEntry[] =>
    listOf(json).map((item) => trimFeedEntry(item, repo));

/** Applies a call's result to the state as it is by then, since polls do not wait for history. */
export type StateUpdate = (state: RepoState) => RepoState;

/** Reads the feed's first page, or the page after those already read. */
export async function readOlderPage(before: RepoState, reader: Reader): Promise<StateUpdate> {
  const paused = before.feed && reader.now() - before.feed.lastPage.readAt > RESUME_AFTER_MS;
  const url = (paused ? before.feed?.lastPage.url : before.feed?.next) ?? feedUrl(reader);
  const page = await pageBeforeCap(before, reader, url);
  return (state) => {
    const { feed } = state;
    // The page is read again if a poll has started the feed afresh, or has news of an issue that it alone holds.
    const news = new Set(state.events.slice(before.events.length).map(({ issue }) => issue));
    const isOutdated = page?.value.some(({ issue }) => issue && news.has(issue.number) && !state.issues[issue.number]);
    if (feed?.lastPage !== before.feed?.lastPage || isOutdated) return state;
    if (!page) return { ...state, feed: { ...(feed ?? startFeed(null, reader)), next: null, capped: true } };
    // A change to a known issue must come with its event, and those are on the first page.
    const taken = takeEntries(
      state,
      page.value,
      (issue, known) => !known || (!feed && issue.updatedAt >= known.updatedAt),
    );
    return { ...taken, feed: extendFeed(feed ?? startFeed(page, reader), url, page, reader, paused ? 0 : 1) };
  };
}

/** Reads what has happened since the newest event known. */
export async function catchUpFeed(state: RepoState, reader: Reader): Promise<RepoState> {
  const { feed } = state;
  if (!feed) return state;
  const checkedAt = reader.now();
  const head = await reader.pageUnless(feed.etag, feedUrl(reader), trimPage(state));
  if (!head) return { ...state, feed: { ...feed, checkedAt } };

  const { newest } = feed;
  const isKnown = ({ at, id }: FeedEntry): boolean =>
    newest !== null && (at < newest.at || (at === newest.at && id <= newest.id));
  const entries = [...head.value];
  let stretch = extendFeed(startFeed(head, reader), feedUrl(reader), head, reader, 1);
  while (stretch.next && !entries.some(isKnown) && reader.spareCalls() > 0) {
    const page = await pageBeforeCap(state, reader, stretch.next);
    entries.push(...(page?.value ?? []));
    stretch = page ? extendFeed(stretch, stretch.next, page, reader, 1) : { ...stretch, next: null, capped: true };
  }

  const takeNews = (into: RepoState): RepoState =>
    takeEntries(into, entries, (issue, known) => !known || issue.updatedAt >= known.updatedAt);
  if (newest && entries.some(isKnown)) {
    return { ...takeNews(state), feed: { ...feed, etag: head.etag, newest: stretch.newest, checkedAt } };
  }
  if (!stretch.next && !stretch.capped) return { ...takeNews(state), feed: stretch };
  // The old stretch is out of reach. A feed with a hole would pass for whole, so start again from this one.
  const tracked = Object.entries(state.tracked).map(([number, milestone]) => [number, { ...milestone, readAt: 0 }]);
  const members = Object.entries(state.issues).filter(([, issue]) => state.tracked[issue.milestone ?? 0]);
  const restarted = {
    tracked: Object.fromEntries(tracked),
    issues: Object.fromEntries(members),
    events: [],
    filled: [],
    listed: [],
  };
  return { ...takeNews({ ...state, ...restarted }), feed: stretch };
}

/** Reads one issue's own events, for the time that the feed does not reach. */
export async function readOwnEvents(before: RepoState, reader: Reader, issue: number): Promise<StateUpdate> {
  const oldestAt = before.feed?.oldestAt ?? Number.POSITIVE_INFINITY;
  const found: KnownEvent[] = [];
  let url: string | null = reader.url(`/issues/${issue}/events?per_page=${PAGE_SIZE}`);
  try {
    for (let count = 0; url && count < MAX_OWN_EVENT_PAGES; count++) {
      const page: Page<(KnownEvent | null)[]> = await reader.page(url, (json) =>
        listOf(json).map((item) => trimEvent(item, issue)),
      );
      const events = page.value.filter((event) => event !== null);
      found.push(...events);
      // This list runs oldest first, so the rest of it is in the feed.
      url = events.some(({ at }) => at > oldestAt) ? null : page.next;
    }
  } catch (error) {
    // Deleted or transferred since the list was read; the next poll drops it.
    if (!(error instanceof BurnlineError && ["gone", "not_found"].includes(error.code))) throw error;
  }
  return (state) => {
    const { feed, filled } = state;
    const feedEndedEarly = feed && !feed.next && found.some(({ at }) => at < oldestAt);
    return {
      ...withEvents(state, found),
      filled: [...filled, issue],
      feed: feedEndedEarly ? { ...feed, capped: true } : feed,
    };
  };
}

async function pageBeforeCap(state: RepoState, reader: Reader, url: string): Promise<Page<FeedEntry[]> | null> {
  try {
    return await reader.page(url, trimPage(state));
  } catch (error) {
    if (error instanceof BurnlineError && error.status === 422) return null;
    throw error;
  }
}

function startFeed(head: Page<FeedEntry[]> | null, reader: Reader): Feed {
  const [newest] = [...(head?.value ?? [])].sort((a, b) => b.at - a.at || b.id - a.id);
  return {
    etag: head?.etag ?? null,
    checkedAt: reader.now(),
    newest: newest ? { at: newest.at, id: newest.id } : null,
    oldestAt: null,
    pages: 0,
    lastPage: { url: feedUrl(reader), readAt: reader.now() },
    next: null,
    capped: false,
  };
}

function extendFeed(feed: Feed, url: string, page: Page<FeedEntry[]>, reader: Reader, newPages: number): Feed {
  const pages = feed.pages + newPages;
  const oldestAt = Math.min(feed.oldestAt ?? Number.POSITIVE_INFINITY, ...page.value.map(({ at }) => at));
  // Twice the cap leaves room for shifted pages, and still ends a feed that links in a circle.
  const next = pages < 2 * CAP_PAGES ? page.next : null;
  return {
    ...feed,
    oldestAt: Number.isFinite(oldestAt) ? oldestAt : null,
    pages,
    lastPage: { url, readAt: reader.now() },
    next,
    capped: !next && pages >= CAP_PAGES,
  };
}

function takeEntries(
  state: RepoState,
  entries: readonly FeedEntry[],
  replaces: (issue: KnownIssue, known: KnownIssue | undefined) => boolean,
): RepoState {
  const issues = new Map<number, KnownIssue>();
  for (const { issue, event } of entries) {
    if (!issue) continue;
    const known = state.issues[issue.number];
    const matters = known || issue.milestone !== null || event?.kind.endsWith("milestoned");
    if (matters && replaces(issue, known)) issues.set(issue.number, issue);
  }
  const events = entries.flatMap(({ event }) => event ?? []);
  return withEvents(withIssues(state, [...issues.values()]), events);
}
