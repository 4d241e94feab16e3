import { BurnlineError } from "../../errors.js";
import { isDeferred } from "../../github/deferred.js";
import { type HistoryStep, hasOwnHistory, historySince, unfilledMembers } from "../../history/coverage.js";
import { covers, knownSince } from "../../history/reach.js";
import {
  type Feed,
  isShown,
  type KnownIssue,
  membersOf,
  type RepoState,
  type Scan,
  toSeconds,
  withEvents,
  withIssues,
} from "../../history/state.js";
import type { MilestoneSummary } from "../../snapshot/types.js";
import { filledAcross, hasReturned, isOutdated, type StateUpdate } from "../read-feed.js";
import type { Reader } from "../reader.js";
import { fields } from "../trim.js";
import { GraphqlClient, Refusal } from "./client.js";
import { type Item, readItems } from "./items.js";
import { type ListName, membersQuery, updatedQuery } from "./queries.js";
import { advance, nextRequest, type ScanRequest } from "./scan.js";
import { trimConnection } from "./trim.js";

const LISTS: readonly ListName[] = ["issues", "pullRequests"];
/** Ends a list that runs in a circle. A real one carries on after the pause. */
const MAX_STEPS = 2000;

const listOf = (issue: KnownIssue): ListName => (issue.pullRequest ? "pullRequests" : "issues");

/**
 * Reads history by GraphQL, a page a step: first a milestone's present members, then all else that changed since it
 * began, which finds those that left, then back to its earlier sprints. Any failure leaves the work to REST for a while.
 */
export class GraphqlHistory {
  private readonly client: GraphqlClient;
  private steps = 0;

  constructor(private readonly reader: Reader) {
    this.client = new GraphqlClient(reader);
  }

  get isPaused(): boolean {
    return this.reader.now() < this.client.pausedUntil;
  }

  /** `step` is what REST would do next. Null if it should. */
  async read(state: RepoState, milestone: MilestoneSummary, step: HistoryStep | null): Promise<StateUpdate | null> {
    try {
      if (++this.steps % MAX_STEPS === 0) throw new Refusal("ENDLESS_LIST");
      return await this.readNext(state, milestone, step);
    } catch (error) {
      if (isDeferred(error)) throw error;
      this.client.pause(error instanceof BurnlineError ? error.retryAt : undefined);
      return null;
    }
  }

  private async readNext(
    state: RepoState,
    milestone: MilestoneSummary,
    step: HistoryStep | null,
  ): Promise<StateUpdate | null> {
    const hasOwn = hasOwnHistory(state, milestone);
    const named = step && step !== "feed" && "issue" in step ? state.issues[step.issue] : undefined;
    // A feed that seems complete is being probed for a silent cap, which only REST's own ids can show.
    const isUnscanned = named && state.feed?.scannedSince !== undefined;
    const unread = hasOwn ? (isUnscanned ? [named] : []) : unfilledMembers(state, milestone);
    const member = unread.find((issue) => state.feed?.scan?.members?.[memberKey(issue)] !== null);
    if (member) return this.readMembers(state, member);

    const since = hasOwn ? historySince(state, milestone) : toSeconds(milestone.createdAt);
    return covers(state.feed, since) ? null : this.readUpdated(state, milestone, since);
  }

  /** Reads the next page of the list that this member is in. */
  private async readMembers(state: RepoState, member: KnownIssue): Promise<StateUpdate> {
    const { client, reader } = this;
    const list = listOf(member);
    const key = memberKey(member);
    const scan = state.feed?.scan;
    const after = scan?.members?.[key] ?? null;
    const answer = await client.ask(state.repo, membersQuery(list), { number: member.milestone, after });
    const page = trimConnection(fields(answer.repository.milestone)[list], after);
    const items = await readItems({ client, reader, state, list }, answer, page);
    const members = { ...scan?.members, [key]: page.hasNextPage ? page.endCursor : null };
    return taking(state, items, { ...scan, members }, (taken) => ({
      ...taken,
      filled: [...new Set([...taken.filled, ...items.map(({ issue }) => issue.number)])],
    }));
  }

  /** Reads the next page of what changed since a time. A gap in the feed is closed first, as the rest may be known. */
  private async readUpdated(state: RepoState, milestone: MilestoneSummary, needed: number): Promise<StateUpdate> {
    const { scan = {}, older } = state.feed as Feed;
    const since = Math.max(needed, older?.newest?.at ?? 0);
    const pending = (from: Scan) => LISTS.find((list) => nextRequest(from[list], since));
    const list = pending(scan);
    const request = list && nextRequest(scan[list], since);
    if (!request) return taking(state, [], scan, withScanDone);

    const { items, page } = await this.readPage(state, list, request);
    const times = items.map(({ issue }) => issue.updatedAt);
    const isExpected = (issue: KnownIssue): boolean =>
      listOf(issue) === list && issue.updatedAt > since && isShown(state, issue);
    if (!scan[list] && page.nodes.length === 0 && membersOf(state, milestone.number).some(isExpected)) {
      throw new Refusal("NO_ITEMS");
    }
    const next = { ...scan, [list]: advance(scan[list], request, page, times) };
    return taking(state, items, next, (taken) => (pending(next) ? taken : withScanDone(taken)));
  }

  private async readPage(state: RepoState, list: ListName, { after, since, maxSize }: ScanRequest) {
    const { client, reader } = this;
    const nothing = { items: [], page: { nodes: [], hasNextPage: false, endCursor: null } };
    const filter = list === "issues" && { since: new Date(since * 1000).toISOString().replace(".000", "") };
    try {
      const answer = await client.ask(state.repo, updatedQuery(list), { after, ...filter }, maxSize);
      const page = trimConnection(answer.repository[list], after);
      return { items: await readItems({ client, reader, state, list }, answer, page), page };
    } catch (error) {
      // A token for issues alone. If REST has shown it no pull request either, there are none to chart.
      const isForbidden =
        error instanceof Refusal && error.type === "FORBIDDEN" && error.path.at(-1) === "pullRequests";
      if (isForbidden && !Object.values(state.issues).some((issue) => issue.pullRequest)) return nothing;
      throw error;
    }
  }
}

const memberKey = (issue: KnownIssue): string => `${issue.milestone} ${listOf(issue)}`;

/** Takes in a page's items and the position after it, unless a poll has overtaken it; then it is read again. */
function taking(before: RepoState, items: readonly Item[], scan: Scan, finish: StateUpdate): StateUpdate {
  const matters = ({ issue, events }: Item): boolean =>
    issue.milestone !== null || events.some(({ kind }) => kind.endsWith("milestoned"));
  return (state) => {
    const { feed } = state;
    if (!feed || feed.scan !== before.feed?.scan || feed.older !== before.feed?.older) return state;
    const issues = items.filter((item) => state.issues[item.issue.number] || matters(item)).map(({ issue }) => issue);
    if (isOutdated(issues, before, state)) return state;
    const newer = issues.flatMap((issue) => {
      const known = state.issues[issue.number];
      if (!known) return isShown(state, issue) ? issue : [];
      if (known.goneAt ? !hasReturned(issue, known) : issue.updatedAt <= known.updatedAt) return [];
      // Only REST is asked what blocks an issue, and not every server tells GraphQL of parents.
      const { blockedBy } = known;
      return { ...issue, parent: issue.parent ?? known.parent, ...(!issue.closedAt && blockedBy && { blockedBy }) };
    });
    const events = items.flatMap((item) => item.events);
    return finish({ ...withEvents(withIssues(state, newer), events), feed: { ...feed, scan } });
  };
}

/** Records how far back both lists are read, and joins that to what was known before a gap. */
function withScanDone(state: RepoState): RepoState {
  const { older, ...feed } = state.feed as Feed;
  const reached = Math.max(...LISTS.map((list) => feed.scan?.[list]?.reached ?? Infinity));
  const scannedSince = Math.min(reached, feed.scannedSince ?? Infinity);
  if (!older || scannedSince > (older.newest?.at ?? 0)) {
    return { ...state, feed: { ...(state.feed as Feed), scannedSince } };
  }
  return {
    ...state,
    filled: filledAcross(state, older.filled),
    feed: {
      ...feed,
      ...(older.older && { older: older.older }),
      scannedSince: Math.min(scannedSince, knownSince(older)),
    },
  };
}
