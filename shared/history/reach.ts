import type { Feed } from "./state.js";

/** From when the feed's pages alone give every event, in epoch seconds. */
export function pagedSince({ next, capped, oldestAt }: Feed): number {
  return next || capped ? (oldestAt ?? Infinity) + 1 : 0;
}

/** From when every event has been read, from the REST feed or by GraphQL. */
export const knownSince = (feed: Feed): number => Math.min(pagedSince(feed), feed.scannedSince ?? Infinity);

/** Whether every event from `since` on has been read; with `until`, perhaps only up to a gap after that time. */
export function covers(feed: Feed | null | undefined, since: number, until = Infinity): boolean {
  if (!feed) return false;
  const { older } = feed;
  return knownSince(feed) <= since || (!!older && older.checkedAt >= until * 1000 && covers(older, since, until));
}
