// Few charts need to ask about single issues, so this file loads on demand.
import { BurnlineError } from "../errors.js";
import { isDeferred } from "../github/deferred.js";
import { PAGE_SIZE } from "../github/paging.js";
import { type KnownEvent, type KnownIssue, type RepoState, withEvents, withIssues } from "../history/state.js";
import { asGone } from "./expire.js";
import type { StateUpdate } from "./read-feed.js";
import type { Page, Reader } from "./reader.js";
import { listOf, trimEvent, trimIssue } from "./trim.js";

const MAX_EVENT_PAGES = 30;
const MAX_ISSUES_ASKED_FOR = 5;

/** An issue as it is now, or null if it was deleted or transferred. */
async function findIssue({ repo }: RepoState, reader: Reader, known: KnownIssue): Promise<KnownIssue | null> {
  try {
    const { value } = await reader.page(reader.url(`/issues/${known.number}`), (json) => trimIssue(json, repo));
    // A transferred issue redirects to its new repo, where it has another number.
    return value.number === known.number && value.createdAt === known.createdAt ? value : null;
  } catch (error) {
    if (isMissing(error)) return null;
    throw error;
  }
}

/**
 * Asks for each of a few, and leaves out those that get no answer. Many at once are taken to be gone, until history
 * shows that they moved.
 */
export async function explainMissing(state: RepoState, reader: Reader, missing: KnownIssue[]): Promise<KnownIssue[]> {
  const now = reader.now();
  const mayAsk = missing.length <= Math.min(MAX_ISSUES_ASKED_FOR, reader.spareCalls(true));
  const explained: KnownIssue[] = [];
  for (const issue of missing) {
    const found = mayAsk ? await findIssue(state, reader, issue).catch(verdictOf) : null;
    if (found === undefined) break;
    // A pull request can be neither deleted nor transferred.
    explained.push(found ?? (issue.pullRequest ? { ...issue, milestone: null } : asGone(issue, now)));
  }
  return explained;
}

/** A refusal means that the issue was transferred out of the token's sight. Other failures say nothing of it. */
function verdictOf(error: BurnlineError): null | undefined {
  if (isDeferred(error)) throw error;
  return error.status === 403 ? null : undefined;
}

/** Reads one issue's own events, for the time that the feed does not reach. */
export async function readOwnEvents(before: RepoState, reader: Reader, issue: number): Promise<StateUpdate> {
  const known = before.issues[issue] as KnownIssue;
  // It went missing during a gap in the feed, and may only have moved.
  const present = known.goneAt ? await findIssue(before, reader, known) : known;
  const oldestAt = before.feed?.oldestAt ?? Infinity;
  const found = present ? await listEvents(reader, issue, oldestAt) : [];
  return (state) => {
    const { feed, filled } = state;
    if (feed?.older !== before.feed?.older) return state;
    const next = withEvents(present && state.issues[issue] === known ? withIssues(state, [present]) : state, found);
    const feedEndedEarly =
      feed && !feed.next && next.events.slice(state.events.length).some(({ at }) => at <= oldestAt);
    return { ...next, filled: [...filled, issue], feed: feedEndedEarly ? { ...feed, capped: true } : feed };
  };
}

/** An issue's events, at least up to the time `until`. */
export async function listEvents(reader: Reader, issue: number, until = Infinity): Promise<KnownEvent[]> {
  const found: KnownEvent[] = [];
  let url: string | null = reader.url(`/issues/${issue}/events?per_page=${PAGE_SIZE}`);
  try {
    for (let count = 0; url && count < MAX_EVENT_PAGES; count++) {
      const page: Page<(KnownEvent | null)[]> = await reader.page(url, (json) =>
        listOf(json).map((item) => trimEvent(item, issue)),
      );
      const events = page.value.filter((event) => event !== null);
      found.push(...events);
      url = events.some(({ at }) => at > until) ? null : page.next;
    }
  } catch (error) {
    // Deleted or transferred since the list was read; the next poll drops it.
    if (!isMissing(error)) throw error;
  }
  return found;
}

/** `transferred` comes from a Burnline proxy, which does not follow an issue out of its allowlist. */
const isMissing = (error: unknown): boolean =>
  error instanceof BurnlineError && ["gone", "not_found", "transferred", "issues_disabled"].includes(error.code);
