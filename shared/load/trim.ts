import { isDay } from "../calendar/day.js";
import { EVENT_KINDS, isDropReason, type KnownEvent, type KnownIssue, type Tag, toSeconds } from "../history/state.js";
import type { MilestoneSummary } from "../snapshot/types.js";
import type { StartReader } from "../text/start-reader.js";

// These validate GitHub's objects and keep the fields that we use. A wrong shape throws a TypeError, which the caller
// turns into a message for the user.

export type Fields = Readonly<Record<string, unknown>>;

const PARENT_URL = /\/repos\/([^/]+\/[^/]+)\/issues\/(\d+)$/;

function need<T>(value: T, isRight: boolean): T {
  if (!isRight) throw new TypeError("unexpected shape");
  return value;
}

export const fields = (value: unknown): Fields => (value ?? {}) as Fields;
const words = (value: unknown): string => (typeof value === "string" ? value : "");
const whole = (value: unknown): number => need(value as number, Number.isInteger(value));
const seconds = (value: unknown): number => whole(toSeconds(words(value)));
const instant = (value: unknown): string => new Date(seconds(value) * 1000).toISOString();
const isClosed = ({ state }: Fields): boolean => need(state, state === "open" || state === "closed") === "closed";

export const listOf = (value: unknown): unknown[] => need(value as unknown[], Array.isArray(value));

export function labelTag(value: unknown): Tag {
  const color = words(fields(value).color).toLowerCase();
  return [words(value) || words(fields(value).name), /^[\da-f]{6}$/.test(color) ? color : null];
}

export function personTag(value: unknown): Tag {
  const avatar = words(fields(value).avatar_url);
  // Some avatar addresses carry a short-lived credential.
  return [
    words(fields(value).login),
    /^(https?:\/\/|data:image\/)/.test(avatar) && !/[?&]jwt=/.test(avatar) ? avatar : null,
  ];
}

const tags = (value: unknown, trim: (item: unknown) => Tag): Tag[] =>
  listOf(value ?? [])
    .map(trim)
    .filter(([name]) => name);

export function trimRepo(value: unknown, askedFor: string) {
  const raw = fields(value);
  const fullName = need(words(raw.full_name), Boolean(words(raw.full_name)));
  return {
    // A renamed repo keeps the name that it was configured under, which GitHub redirects.
    repo: fullName.toLowerCase() === askedFor.toLowerCase() ? fullName : askedFor,
    repoId: whole(raw.id ?? 0),
    private: raw.private !== false,
    webUrl: /^https?:\/\/[\w.:[\]-]+(?=\/)/.exec(words(raw.html_url))?.[0] ?? "https://github.com",
    hasIssues: raw.has_issues !== false,
  };
}

export function milestoneText(value: unknown): { title: string; description: string } {
  const { title, description } = fields(value);
  return { title: words(title), description: words(description) };
}

export function trimMilestone(value: unknown, repoUrl: string, readStart: StartReader): MilestoneSummary {
  const raw = fields(value);
  const number = whole(raw.number);
  const closed = isClosed(raw);
  const title = words(raw.title);
  const createdAt = instant(raw.created_at);
  // due_on is a calendar date sent as a timestamp: its UTC date is the one that was picked.
  const due = raw.due_on ? words(raw.due_on).slice(0, 10) : null;
  need(due, due === null || isDay(due));
  return {
    number,
    title,
    state: closed ? "closed" : "open",
    url: `${repoUrl}/milestone/${number}`,
    createdAt,
    closedAt: closed ? instant(raw.closed_at ?? raw.updated_at ?? raw.created_at) : null,
    ...readStart({ ...milestoneText(raw), created: createdAt.slice(0, 10), due }),
    due,
    openItems: whole(raw.open_issues),
    closedItems: whole(raw.closed_issues),
  };
}

export function trimIssue(value: unknown, repo: string): KnownIssue {
  const raw = fields(value);
  const closed = isClosed(raw);
  const blockedBy = Number(fields(raw.issue_dependencies_summary).blocked_by);
  const [, parentRepo, parent] = PARENT_URL.exec(words(raw.parent_issue_url)) ?? [];
  return {
    number: whole(raw.number),
    title: words(raw.title),
    milestone: raw.milestone ? whole(fields(raw.milestone).number) : null,
    createdAt: seconds(raw.created_at),
    updatedAt: seconds(raw.updated_at ?? raw.created_at),
    closedAt: closed ? seconds(raw.closed_at ?? raw.updated_at ?? raw.created_at) : null,
    ...(closed && !raw.closed_at && { closeUndated: true }),
    dropped:
      closed && (raw.pull_request ? fields(raw.pull_request).merged_at === null : isDropReason(raw.state_reason)),
    pullRequest: Boolean(raw.pull_request),
    parent: parentRepo?.toLowerCase() === repo.toLowerCase() ? Number(parent) : null,
    ...(!closed && blockedBy > 0 && { blockedBy }),
    labels: tags(raw.labels, labelTag),
    assignees: tags(raw.assignees, personTag),
  };
}

/** Null for the many kinds that do not matter to a burndown. */
export function trimEvent(value: unknown, issue: number): KnownEvent | null {
  const raw = fields(value);
  const kind = EVENT_KINDS.find((known) => known === raw.event);
  if (!kind) return null;
  const event = { id: whole(raw.id), at: seconds(raw.created_at), issue, kind };
  if (kind === "closed" || kind === "reopened") return { ...event, name: words(raw.state_reason) };
  const [name, look] = kind.endsWith("labeled")
    ? labelTag(raw.label)
    : kind.endsWith("assigned")
      ? personTag(raw.assignee)
      : [words(fields(raw.milestone).title), null];
  return name ? { ...event, name, ...(look && { look }) } : null;
}

export interface FeedEntry {
  readonly id: number;
  readonly at: number;
  /** The issue as it is today, not as it was at the event. */
  readonly issue: KnownIssue | null;
  readonly event: KnownEvent | null;
}

export function trimFeedEntry(value: unknown, repo: string): FeedEntry {
  const raw = fields(value);
  const issue = raw.issue ? trimIssue(raw.issue, repo) : null;
  return { id: Number(raw.id) || 0, at: seconds(raw.created_at), issue, event: issue && trimEvent(raw, issue.number) };
}
