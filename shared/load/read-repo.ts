import { issuesDisabled } from "../github/failure.js";
import { PAGE_SIZE } from "../github/paging.js";
import { withFormer } from "../history/former.js";
import { emptyState, type RepoState, sameJson } from "../history/state.js";
import { noStart, startReaderFor } from "../text/start-reader.js";
import type { Reader } from "./reader.js";
import { listOf, milestoneText, trimIssue, trimMilestone, trimRepo } from "./trim.js";

/** Up to this many milestones, the whole list fits the calls that a quiet poll may make. */
const MAX_POLLED_MILESTONES = 2 * PAGE_SIZE;

export async function readRepo(state: RepoState, reader: Reader): Promise<RepoState> {
  const page = await reader.pageUnless(state.repoPage.etag, reader.url(""), (json) => trimRepo(json, state.repo));
  const repoPage = { etag: page ? page.etag : state.repoPage.etag, readAt: reader.now() };
  if (!page) return { ...state, repoPage };
  const { hasIssues, ...facts } = page.value;
  if (!hasIssues && !(await plansPullRequests(reader))) throw issuesDisabled(state.repo);
  const isAnotherRepo = state.repoId !== 0 && facts.repoId !== state.repoId;
  return { ...(isAnotherRepo ? emptyState(state.repo) : state), ...facts, issuesOff: !hasIssues, repoPage };
}

/** With issues switched off, milestones can still hold pull requests. */
async function plansPullRequests(reader: Reader): Promise<boolean> {
  const url = reader.url(`/issues?milestone=*&state=all&per_page=${PAGE_SIZE}`);
  return (await reader.page(url, (json) => listOf(json).some((item) => trimIssue(item, "").pullRequest))).value;
}

/** Where the whole list is dear to revalidate, a poll reads it only when the open ones have changed in number. */
export async function pollMilestones(state: RepoState, reader: Reader): Promise<RepoState> {
  const count = state.milestones.length;
  if (count < MAX_POLLED_MILESTONES && count !== PAGE_SIZE) return readMilestones(state, reader);
  const { pages, items } = await readList(state, reader, "open");
  const polled = { ...state, milestonePages: { ...state.milestonePages, open: pages } };
  const listed = new Set(pages.flatMap((page) => page.numbers));
  const wasOpen = state.milestones.filter((milestone) => milestone.state === "open");
  if (wasOpen.length !== listed.size || wasOpen.some(({ number }) => !listed.has(number))) {
    return readMilestones(polled, reader);
  }
  const updated = state.milestones.map((known) => items.find(({ number }) => number === known.number) ?? known);
  if (sameJson(updated, state.milestones)) return polled;
  // What the whole list's ETags vouch for is no longer what is held.
  return { ...state, milestones: updated, milestonePages: { all: [], open: pages } };
}

export async function readMilestones(state: RepoState, reader: Reader): Promise<RepoState> {
  const { pages, items } = await readList(state, reader, "all");
  const listed = new Set(pages.flatMap((page) => page.numbers));
  const latest = new Map([...state.milestones, ...items].map((milestone) => [milestone.number, milestone]));
  const milestones = [...latest.values()]
    .filter(({ number }) => listed.has(number))
    .sort((a, b) => a.number - b.number);
  const unchanged = sameJson(milestones, state.milestones);
  return {
    ...state,
    milestones: unchanged ? state.milestones : milestones,
    milestonePages: { all: pages, open: unchanged ? state.milestonePages.open : [] },
    tracked: Object.fromEntries(Object.entries(state.tracked).filter(([number]) => listed.has(Number(number)))),
  };
}

async function readList(state: RepoState, reader: Reader, which: "all" | "open") {
  const known = new Map(state.milestones.map((milestone) => [milestone.number, milestone]));
  const repoUrl = `${state.webUrl}/${state.repo}`;
  const path = `/milestones?state=${which}&per_page=${PAGE_SIZE}`;
  const list = await reader.list(path, state.milestonePages[which], (raw) => ({
    ...trimMilestone(raw, repoUrl, noStart),
    raw,
  }));
  const readStart = await startReaderFor(list.items.map(({ raw }) => milestoneText(raw)));
  const items = list.items.map(({ number, raw }) =>
    withFormer(trimMilestone(raw, repoUrl, readStart), known.get(number), reader.now()),
  );
  return { ...list, items };
}
