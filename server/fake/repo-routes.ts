import { cursorPage, type Listing, numberedPage } from "./paging.js";
import { failure, NOT_FOUND, type Reply } from "./reply.js";
import type { FakeRepo, Issue, Milestone } from "./repo.js";
import { Shapes, updatedAt } from "./shapes.js";

export interface RepoRequest {
  readonly repo: FakeRepo;
  /** What follows the repository in the path. */
  readonly rest: string;
  readonly query: URLSearchParams;
  readonly apiUrl: string;
  readonly ownerType: string;
  readonly feedCap: number;
  readonly issuePaging: "cursor" | "numbered";
}

const INVALID = failure(422, "Validation Failed");
const DISABLED = failure(410, "Issues are disabled for this repo");
const NEVER = 8e15;

/** Answers a GET below `/repos/owner/name`. */
export function answerRepo({ repo, rest, query, apiUrl, ownerType, feedCap, issuePaging }: RepoRequest): Reply {
  const shapes = new Shapes(apiUrl, repo);
  const url = `${apiUrl}/repositories/${repo.id}${rest}`;
  const list = <Item>(items: readonly Item[], shape: (item: Item) => unknown): Listing<Item> => ({
    items,
    shape,
    url,
    query,
  });
  const state = query.get("state") ?? "open";
  if (!["open", "closed", "all"].includes(state)) return INVALID;
  const inState = (item: Issue | Milestone): boolean => state === "all" || item.state === state;
  const number = Number(/\d+/.exec(rest));
  const route = rest.replace(/\d+/, ":number");

  switch (route) {
    case "":
      return { status: 200, body: shapes.repo(ownerType) };
    case "/milestones": {
      const milestones = sortMilestones([...repo.milestones.values()].filter(inState), query);
      return numberedPage(list(milestones, (each) => shapes.milestone(each)));
    }
    case "/milestones/:number": {
      const milestone = repo.milestones.get(number);
      return milestone ? { status: 200, body: shapes.milestone(milestone) } : NOT_FOUND;
    }
    case "/issues": {
      const milestone = query.get("milestone") ?? "*";
      if (!["*", "none"].includes(milestone) && !repo.milestones.has(Number(milestone))) return INVALID;
      const rank = issueRank(query);
      const issues = [...repo.issues.values()]
        .filter(inState)
        .filter(issueFilter(query))
        .filter((issue) => repo.hasIssues || issue.pull_request)
        .map((issue) => ({ issue, rank: rank(issue) }))
        .sort((a, b) => a.rank - b.rank);
      const listing = list(issues, ({ issue }) => shapes.issue(issue));
      return issuePaging === "cursor" ? cursorPage(listing, (each) => each.rank) : numberedPage(listing);
    }
    case "/issues/events":
      return numberedPage(
        list(repo.events.toReversed(), (event) => shapes.feedEvent(event)),
        feedCap,
      );
    case "/issues/:number":
    case "/issues/:number/events": {
      const issue = repo.issues.get(number);
      if (!issue) return repo.deleted.has(number) ? failure(410, "This issue was deleted") : NOT_FOUND;
      if (!repo.hasIssues && !issue.pull_request) return DISABLED;
      if (route === "/issues/:number") {
        return {
          status: 200,
          headers: { "last-modified": new Date(updatedAt(issue)).toUTCString() },
          body: shapes.issue(issue),
        };
      }
      return numberedPage(
        list(
          repo.events.filter((event) => event.issue === number),
          (event) => shapes.event(event),
        ),
      );
    }
    case "/commits": {
      const since = Date.parse(query.get("since") ?? "") || -NEVER;
      const until = Date.parse(query.get("until") ?? "") || NEVER;
      const commits = repo.commits
        .filter(({ date }) => since <= Date.parse(date) && Date.parse(date) <= until)
        .sort((a, b) => Date.parse(b.date) - Date.parse(a.date));
      return numberedPage(list(commits, (commit) => shapes.commit(commit)));
    }
    default:
      return NOT_FOUND;
  }
}

function sortMilestones(milestones: Milestone[], query: URLSearchParams): Milestone[] {
  const rank = ({ due_on, open_issues, closed_issues }: Milestone): number =>
    query.get("sort") === "completeness"
      ? closed_issues / (open_issues + closed_issues || 1)
      : due_on
        ? Date.parse(due_on)
        : 0;
  milestones.sort((a, b) => rank(a) - rank(b) || a.number - b.number);
  return query.get("direction") === "desc" ? milestones.reverse() : milestones;
}

/** Seconds, then the issue's number, packed into one exact number. */
function issueRank(query: URLSearchParams): (issue: Issue) => number {
  const sign = query.get("direction") === "asc" ? 1 : -1;
  const time = query.get("sort") === "updated" ? updatedAt : (issue: Issue) => issue.created_at;
  return (issue) => sign * (Math.floor(Date.parse(time(issue)) / 1000) * 1e6 + issue.number);
}

function issueFilter(query: URLSearchParams): (issue: Issue) => boolean {
  const since = Date.parse(query.get("since") ?? "");
  const labels = (query.get("labels") ?? "").split(",").filter(Boolean);
  const [milestone, assignee] = [query.get("milestone"), query.get("assignee")];
  const matches = (wanted: string | null, values: string[]): boolean =>
    wanted === null ||
    (wanted === "none" ? values.length === 0 : wanted === "*" ? values.length > 0 : values.includes(wanted));
  return (issue) =>
    matches(milestone, issue.milestone ? [String(issue.milestone)] : []) &&
    matches(
      assignee,
      issue.assignees.map(({ login }) => login),
    ) &&
    labels.every((label) => issue.labels.some(({ name }) => name === label)) &&
    (Number.isNaN(since) || Date.parse(updatedAt(issue)) >= since);
}
