// Reads a small repo's plans with their whole history in one GraphQL query, where a sync takes six calls or more.

import { BurnlineError } from "../../shared/errors.js";
import { buildSnapshot } from "../../shared/history/build.js";
import { earlierSprints } from "../../shared/history/earlier.js";
import {
  emptyState,
  type Feed,
  membersOf,
  type RepoState,
  toSeconds,
  withEvents,
  withIssues,
} from "../../shared/history/state.js";
import { GraphqlClient } from "../../shared/load/graphql/client.js";
import { type Item, readItems } from "../../shared/load/graphql/items.js";
import { type ListName, updatedQuery } from "../../shared/load/graphql/queries.js";
import { ITEMS_JUDGED } from "../../shared/load/graphql/scan.js";
import { trimConnection } from "../../shared/load/graphql/trim.js";
import { Reader, type ReaderOptions } from "../../shared/load/reader.js";
import { type Fields, fields, milestoneText, trimMilestone } from "../../shared/load/trim.js";
import type { MilestoneSummary, SnapshotData } from "../../shared/snapshot/types.js";
import { startReaderFor } from "../../shared/text/start-reader.js";

/** A longer history is left to a sync, which keeps it and then reads only what is new. */
const MAX_PAGES = 4;

const milestonesField = (lists: readonly ListName[]): string =>
  `hasIssuesEnabled milestones(first: 100) { pageInfo { hasNextPage endCursor } nodes {
    number title description state createdAt updatedAt closedAt dueOn
    ${lists.map((list) => `${list}(first: 1) { totalCount }`).join(" ")} } }`;

interface Options extends ReaderOptions {
  readonly withPullRequests: boolean;
  /** About how many issues the repo has. A query costs points by the size that it asks for. */
  readonly issueCount: number | undefined;
}

/** Gives a milestone's Snapshot, or undefined if there is no such milestone. */
export type Snapshots = (number: number) => SnapshotData | undefined;

/** Null if the repo is too large for this, or if anything about the answer is in doubt. A rate limit is thrown. */
export async function quickRead(options: Options, numbers: readonly number[]): Promise<Snapshots | null> {
  try {
    const state = await readState(options, numbers);
    if (!state) return null;
    return (number) => {
      const milestone = state.milestones.find((each) => each.number === number);
      return milestone && buildSnapshot(state, milestone);
    };
  } catch (error) {
    if (error instanceof BurnlineError && error.retryAt) throw error;
    return null;
  }
}

async function readState(options: Options, numbers: readonly number[]): Promise<RepoState | null> {
  const { repo, withPullRequests, issueCount = Infinity } = options;
  const lists: ListName[] = withPullRequests ? ["issues", "pullRequests"] : ["issues"];
  const reader = new Reader(options);
  const client = new GraphqlClient(reader);
  const checkedAt = reader.now();
  const first = await client.ask(repo, updatedQuery("issues", milestonesField(lists)), {}, issueCount + 5);
  const listed = trimConnection(first.repository.milestones);
  if (listed.hasNextPage || first.repository.hasIssuesEnabled !== true) return null;
  const milestones = await toMilestones(listed.nodes.map(fields), lists);

  // Until the issues are read, no open sprint counts as begun, which reaches back at least as far as is needed.
  const wanted = milestones.filter(({ number }) => numbers.includes(number));
  const needed = [...wanted, ...wanted.flatMap((milestone) => earlierSprints(milestones, milestone))];
  const since = Math.min(...needed.map(({ createdAt }) => toSeconds(createdAt)));
  if ([...new Set(needed)].reduce((sum, { openItems }) => sum + openItems, 0) > 100 * MAX_PAGES) return null;

  const empty = { ...emptyState(repo), checkedAt, milestones };
  const items: Item[] = [];
  let pages = 0;
  for (const list of lists) {
    const filter = list === "issues" && Number.isFinite(since) && { since: new Date(since * 1000).toISOString() };
    for (let after: string | null = null, isDone = false; !isDone; ) {
      if (++pages > MAX_PAGES * lists.length) return null;
      const answer = pages === 1 ? first : await client.ask(repo, updatedQuery(list), { after, ...filter });
      const page = trimConnection(answer.repository[list], after);
      if (page.nodes.includes(null)) return null;
      const read = await readItems({ client, reader, state: empty, list }, answer, page);
      items.push(...read);
      isDone = !page.hasNextPage || read.slice(-ITEMS_JUDGED).every(({ issue }) => issue.updatedAt < since);
      after = page.endCursor;
    }
  }

  const state = withItems(empty, items, since);
  // An imported issue, or one that was updated while the pages were read, is missed by a list in order of update.
  if (needed.some(({ number, openItems }) => membersOf(state, number).length !== openItems)) return null;
  return { ...state, milestones: milestones.map((milestone) => withCounters(milestone, state)) };
}

/** All of a milestone's items count as open, as the query does not say how many are. */
async function toMilestones(nodes: readonly Fields[], lists: readonly ListName[]): Promise<MilestoneSummary[]> {
  const readStart = await startReaderFor(nodes.map(milestoneText));
  const raw = nodes.map((node) => ({
    ...node,
    state: String(node.state).toLowerCase(),
    created_at: node.createdAt,
    updated_at: node.updatedAt,
    closed_at: node.closedAt,
    due_on: node.dueOn,
    open_issues: lists.reduce((sum, list) => sum + Number(fields(node[list]).totalCount), 0),
    closed_issues: 0,
  }));
  return raw.map((each) => trimMilestone(each, "", readStart)).sort((a, b) => a.number - b.number);
}

function withCounters(milestone: MilestoneSummary, state: RepoState): MilestoneSummary {
  const closedItems = membersOf(state, milestone.number).filter(({ closedAt }) => closedAt !== null).length;
  return { ...milestone, openItems: Math.max(milestone.openItems - closedItems, 0), closedItems };
}

/** The state of a repo of which every event from `since` on is known. */
function withItems(empty: RepoState, items: readonly Item[], since: number): RepoState {
  const relevant = items.filter(
    ({ issue, events }) => issue.milestone !== null || events.some(({ kind }) => kind.endsWith("milestoned")),
  );
  const { checkedAt } = empty;
  const feed: Feed = {
    etag: null,
    checkedAt,
    newest: null,
    oldestAt: null,
    pages: 0,
    lastPage: { url: "", readAt: checkedAt },
    next: null,
    capped: true,
    scannedSince: since,
  };
  const issues = relevant.map(({ issue }) => issue);
  const events = relevant.flatMap((item) => item.events);
  return { ...withEvents(withIssues(empty, issues), events), feed, filled: issues.map(({ number }) => number) };
}
