import { DAY_SECONDS } from "../calendar/day.js";
import { BurnlineError } from "../errors.js";
import { PAGE_SIZE } from "../github/paging.js";
import type { RepoState } from "../history/state.js";
import type { Page, Reader } from "./reader.js";
import { type FeedEntry, listOf, trimFeedEntry } from "./trim.js";

export type FeedPage = Page<FeedEntry[]>;

const SMALLEST_PAGE = PAGE_SIZE / 4;

export const feedUrl = (reader: Reader): string => reader.url(`/issues/events?per_page=${PAGE_SIZE}`);

export const trimPage =
  ({ repo }: RepoState) =>
  (json: unknown): FeedEntry[] =>
    listOf(json).map((item) => trimFeedEntry(item, repo));

/** Null past GitHub's cap. Some pages always take GitHub too long at full size, and are read in parts. */
export async function readFeedPage(state: RepoState, reader: Reader, url: string): Promise<FeedPage | null> {
  const startSmall = (state.stalled?.failures ?? 0) > 1;

  async function read(address: string, size: number): Promise<FeedPage | null> {
    const canSplit = size > SMALLEST_PAGE;
    try {
      if (!(startSmall && canSplit)) return await reader.page(address, trimPage(state));
    } catch (error) {
      if (!(error instanceof BurnlineError)) throw error;
      if (error.status === 422) return null;
      if (error.code !== "github_down" || error.retryAt || !canSplit) throw error;
    }
    const first = await read(resized(address, size, size / 2), size / 2);
    if (!first?.next) return first;
    const second = await read(first.next, size / 2);
    const next = second ? second.next && resized(second.next, size / 2, size) : first.next;
    return { value: [...first.value, ...(second?.value ?? [])], etag: null, next };
  }
  return read(url, PAGE_SIZE);
}

/** The page of another size that starts at the same event. */
function resized(address: string, from: number, to: number): string {
  const url = new URL(address);
  const skipped = (Number(url.searchParams.get("page") ?? 1) - 1) * from;
  url.searchParams.set("per_page", String(to));
  url.searchParams.set("page", String(Math.ceil(skipped / to) + 1));
  return url.href;
}

/**
 * The time after which no event is on a later page. `state` has taken this page in. The feed is ordered by id, and a
 * transferred or imported issue's events have new ids and old dates, so a page is judged by the latest event in its
 * second half. A longer run of them shows by a younger issue with a lower number, whose own events are still to come.
 */
export function reachOf({ issues, events }: RepoState, entries: readonly FeedEntry[]): number {
  const earliest = Math.min(...entries.map(({ at }) => at));
  const highest = Math.max(...entries.map(({ issue }) => issue?.number ?? 0));
  const younger = Object.values(issues).filter(
    ({ number, createdAt, milestone }) => number < highest && createdAt > earliest + DAY_SECONDS && milestone !== null,
  );
  const seen = new Set(younger.length > 0 ? events.map(({ issue }) => issue) : []);
  const toCome = younger.filter(({ number }) => !seen.has(number));
  const inOrder = entries.filter(
    ({ at, issue }) =>
      !issue || !toCome.some((other) => other.number < issue.number && other.createdAt > at + DAY_SECONDS),
  );
  const times = inOrder.slice(-PAGE_SIZE / 2).map(({ at }) => at);
  return times.length > 0 ? Math.max(...times) : Infinity;
}
