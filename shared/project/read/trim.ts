// These validate GitHub's objects and keep what the record uses. A wrong shape throws a TypeError. Times are epoch
// seconds, and NaN where GitHub gives none.
import { addDays, isDay } from "../../calendar/day.js";
import { isRepoName } from "../../github/repo-name.js";
import { isDropReason, toSeconds } from "../../history/state.js";
import { type Fields, fields, labelTag, listOf, personTag } from "../../load/trim.js";
import type { Tag } from "../../snapshot/tag-table.js";
import type { CloseState, FieldType, FieldValue, IterationLook, KnownItem, Named } from "../state.js";

export interface Seen<Look> {
  readonly id: string;
  readonly look: Look;
}

export interface SeenField extends Seen<Named> {
  readonly type: FieldType;
  readonly options: readonly Seen<Named>[];
  readonly iterations: readonly Seen<IterationLook>[];
}

export interface SeenProject {
  readonly id: string;
  readonly title: string;
  readonly url: string;
  readonly isPublic: boolean;
  readonly updatedAt: string;
  /** Only the cheap check asks for it. */
  readonly listedItems: number;
  readonly fields: readonly SeenField[];
}

export interface SeenValue {
  readonly value: FieldValue;
  readonly createdAt: number;
  readonly updatedAt: number;
  /** What the value itself says of its option or iteration, which the field may not list. */
  readonly option?: Named;
  readonly iteration?: IterationLook;
  readonly isIssueField?: true;
}

export interface SeenContent {
  readonly contentId: string;
  readonly closed: CloseState;
  readonly closedAt: number;
  readonly updatedAt: number;
  readonly facts: Pick<KnownItem, "kind" | "title" | "repo" | "number" | "isPrivate" | "parent">;
  /** Null where GitHub did not say. */
  readonly labels: readonly Tag[] | null;
  readonly assignees: readonly Tag[] | null;
}

export interface SeenItem {
  readonly id: string;
  readonly isArchived: boolean;
  readonly isPullRequest: boolean;
  readonly createdAt: number;
  readonly updatedAt: number;
  /** Null if the token may not see it. */
  readonly content: SeenContent | null;
  /** By field id. One that GitHub did not give is missing. */
  readonly values: ReadonlyMap<string, SeenValue>;
}

export type SeenEvent = { readonly at: number } & (
  | { readonly kind: "closed"; readonly state: CloseState }
  | { readonly kind: "status"; readonly name: string }
  | { readonly kind: "issueField"; readonly field: string; readonly value: string | null }
  | { readonly kind: "removed" }
);

const FIELD_TYPES = new Map<unknown, FieldType>([
  ["ITERATION", "iteration"],
  ["NUMBER", "number"],
  ["SINGLE_SELECT", "select"],
]);
const UNSET: SeenValue = { value: null, createdAt: Number.NaN, updatedAt: Number.NaN };

/** The id of an option that is known only by its name. */
export const nameId = (name: string): string => `name:${name}`;

function text(value: unknown): string {
  if (typeof value !== "string") throw new TypeError("unexpected shape");
  return value;
}

const time = (value: unknown): number => toSeconds(typeof value === "string" ? value : "");
const nodesOf = (connection: unknown): Fields[] => listOf(fields(connection).nodes).filter(Boolean).map(fields);
const closeState = (reason: unknown): CloseState =>
  isDropReason(String(reason).toLowerCase()) ? "dropped" : "completed";

function iterationLook({ title, startDate, duration }: Fields): IterationLook {
  const start = text(startDate).slice(0, 10);
  if (!isDay(start) || !Number.isInteger(duration)) throw new TypeError("unexpected iteration");
  return { name: text(title), start, due: addDays(start, Math.max(duration as number, 1) - 1) };
}

export function trimProject(raw: Fields): SeenProject {
  const trimField = (field: Fields): SeenField[] => {
    const type = FIELD_TYPES.get(field.dataType);
    if (!type) return [];
    const { iterations, completedIterations } = fields(field.configuration);
    const both = type === "iteration" ? [...listOf(completedIterations), ...listOf(iterations)].map(fields) : [];
    const options = listOf(field.options ?? []).map(fields);
    return [
      {
        id: text(field.id),
        look: { name: text(field.name) },
        type,
        options: options.map(({ id, name }) => ({ id: text(id), look: { name: text(name) } })),
        // An iteration passes from one list to the other as it ends, which is no change.
        iterations: both
          .map((each) => ({ id: text(each.id), look: iterationLook(each) }))
          .sort((a, b) => a.look.start.localeCompare(b.look.start) || a.id.localeCompare(b.id)),
      },
    ];
  };
  return {
    id: text(raw.id),
    title: text(raw.title),
    url: /^https?:\/\/[\w.:[\]-]+\/[\w./-]*$/.test(text(raw.url)) ? text(raw.url) : "",
    isPublic: raw.public === true,
    updatedAt: text(raw.updatedAt),
    listedItems: Number(fields(raw.items).totalCount) || 0,
    fields: nodesOf(raw.fields).flatMap(trimField),
  };
}

/** Undefined for an issue field's value on a server that cannot be asked for it. */
function trimValue(value: unknown): SeenValue | undefined {
  if (!value) return UNSET;
  const raw = fields(value);
  const times = { createdAt: time(raw.createdAt), updatedAt: time(raw.updatedAt) };
  if (raw.__typename === "ProjectV2ItemIssueFieldValue") {
    if (raw.issueFieldValue === undefined) return undefined;
    const { number, name } = fields(raw.issueFieldValue);
    if (typeof name === "string") return { ...times, isIssueField: true, value: nameId(name), option: { name } };
    return { ...times, isIssueField: true, value: typeof number === "number" ? number : null };
  }
  if (raw.iterationId) return { ...times, value: text(raw.iterationId), iteration: iterationLook(raw) };
  if (raw.optionId) return { ...times, value: text(raw.optionId), option: { name: String(raw.name ?? "") } };
  return { ...times, value: typeof raw.number === "number" ? raw.number : null };
}

function closeStateOf(raw: Fields): CloseState {
  if (raw.__typename === "PullRequest") return raw.mergedAt ? "completed" : raw.closedAt ? "dropped" : "open";
  return raw.state === "CLOSED" ? closeState(raw.stateReason) : "open";
}

function trimContent(raw: Fields): SeenContent {
  const kind = raw.__typename === "DraftIssue" ? "draft" : raw.__typename === "PullRequest" ? "pullRequest" : "issue";
  const repository = fields(raw.repository ?? raw.pullRequestRepo);
  const repo =
    kind === "draft" ? null : text(repository.nameWithOwner ?? /([^/]+\/[^/]+)\/pull\/\d+$/.exec(text(raw.url))?.[1]);
  if (repo !== null && !(isRepoName(repo) && Number.isInteger(raw.number))) throw new TypeError("unexpected issue");
  const parent = fields(raw.parent);
  const tags = (connection: unknown, trim: (node: Fields) => Tag): Tag[] | null =>
    connection
      ? nodesOf(connection)
          .map(trim)
          .sort(([a], [b]) => (a < b ? -1 : 1))
      : null;
  return {
    contentId: text(raw.id),
    closed: closeStateOf(raw),
    closedAt: time(raw.mergedAt ?? raw.closedAt),
    updatedAt: time(raw.contentUpdatedAt),
    facts: {
      kind,
      title: text(raw.title),
      repo,
      number: repo === null ? null : (raw.number as number),
      isPrivate: repo !== null && repository.isPrivate !== false,
      parent: repo !== null && fields(parent.repository).nameWithOwner === repo ? Number(parent.number) : null,
    },
    labels: tags(raw.labels, labelTag),
    assignees: tags(raw.assignees ?? raw.draftAssignees, ({ login, avatarUrl }) =>
      personTag({ login, avatar_url: avatarUrl }),
    ),
  };
}

/** `fieldIds` are those of the values `f0`, `f1` and so on, with null for any that came with an error. */
export function trimItem(raw: Fields, fieldIds: readonly (string | null)[]): SeenItem {
  const values = new Map<string, SeenValue>();
  fieldIds.forEach((id, index) => {
    const value = id && trimValue(raw[`f${index}`]);
    if (id && value) values.set(id, value);
  });
  return {
    id: text(raw.id),
    isArchived: raw.isArchived === true,
    isPullRequest: raw.type === "PULL_REQUEST",
    createdAt: time(raw.createdAt),
    updatedAt: time(raw.updatedAt),
    content: raw.content && raw.type !== "REDACTED" ? trimContent(fields(raw.content)) : null,
    values,
  };
}

/** An issue's events that concern this project, oldest first. */
export function trimEvents(raw: Fields, projectId: string): SeenEvent[] {
  const isPullRequest = raw.pullRequestEvents !== undefined;
  const trimEvent = (event: Fields): SeenEvent[] => {
    const at = time(event.createdAt);
    const type = String(event.__typename);
    // A pull request's close does not say whether it was merged, but only its last close can have been.
    if (type === "ClosedEvent")
      return [{ at, kind: "closed", state: isPullRequest ? "dropped" : closeState(event.stateReason) }];
    if (type === "ReopenedEvent") return [{ at, kind: "closed", state: "open" }];
    const field = fields(event.issueField).name;
    const value = event.newValue ?? event.value;
    if (typeof field === "string")
      return [{ at, kind: "issueField", field, value: typeof value === "string" ? value : null }];
    if (fields(event.project).id !== projectId) return [];
    if (type === "RemovedFromProjectV2Event") return [{ at, kind: "removed" }];
    return typeof event.status === "string" ? [{ at, kind: "status", name: event.status }] : [];
  };
  return nodesOf(raw.pullRequestEvents ?? raw.timelineItems)
    .flatMap(trimEvent)
    .filter(({ at }) => at > 0)
    .sort((a, b) => a.at - b.at);
}
