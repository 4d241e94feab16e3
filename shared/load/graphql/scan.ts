import type { ScanPosition } from "../../history/state.js";
import type { Connection } from "./trim.js";

// A scan reads a list from the latest update back, and can go on later for an older milestone. This file says where
// it stands; it makes no calls.

/** Usually nothing has moved to the start, so a recheck begins with a small page. */
const RECHECK_SIZE = 10;
/** GitHub's order can be a little off from the times that it shows, so a page is judged by its last few items. */
export const ITEMS_JUDGED = 3;

export interface ScanRequest {
  readonly after: string | null;
  /** Epoch seconds. Items last updated before this are not needed. */
  readonly since: number;
  readonly maxSize?: number;
  readonly isRecheck?: true;
}

/** The next page needed to have all items updated from `since` on; null if they are read. */
export function nextRequest(position: ScanPosition | undefined, since: number): ScanRequest | null {
  if (!position || position.reached > since) return { after: position?.after ?? null, since };
  const { recheck, top } = position;
  if (!recheck) return null;
  return { after: recheck.after, since: top, isRecheck: true, ...(!recheck.after && { maxSize: RECHECK_SIZE }) };
}

/** The position after a page whose items were last updated at `times`. */
export function advance(
  position: ScanPosition | undefined,
  request: ScanRequest,
  { hasNextPage, endCursor }: Omit<Connection, "nodes">,
  times: readonly number[],
): ScanPosition {
  if ((times[0] ?? 0) < (times.at(-1) ?? 0)) throw new TypeError("unexpected order");
  const latest = Math.max(request.since, ...times);
  const last = times.length > 0 ? Math.max(...times.slice(-ITEMS_JUDGED)) : Number.MAX_SAFE_INTEGER - 1;

  if (position && request.isRecheck) {
    const { recheck, ...rest } = position;
    const top = request.after ? (recheck?.top ?? latest) : latest;
    if (hasNextPage && last > position.top) return { ...rest, recheck: { after: endCursor, top } };
    // While a recheck read several pages, items may have moved again.
    return { ...rest, top, ...(request.after && { recheck: { after: null, top } }) };
  }
  const reached = hasNextPage ? last + 1 : Math.min(request.since, last);
  const after = endCursor ?? request.after;
  if (!position || !request.after) return { after, reached, top: latest };
  return { after, reached, top: position.top, recheck: { after: null, top: position.top } };
}
