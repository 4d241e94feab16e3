import type {
  RecordedCommit,
  RecordedEvent,
  RecordedFieldValue,
  RecordedIssue,
  RecordedLabel,
  RecordedMilestone,
  RecordedUser,
  Recording,
} from "./recording.js";

export interface Milestone extends RecordedMilestone {
  open_issues: number;
  closed_issues: number;
}

export interface Issue extends RecordedIssue {
  labels: RecordedLabel[];
  assignees: RecordedUser[];
}

export interface IssueEvent extends RecordedEvent {
  id: number;
}

export interface NewIssue {
  number?: number;
  title?: string;
  milestone?: number | null;
  labels?: readonly (string | RecordedLabel)[];
  assignees?: readonly (string | RecordedUser)[];
  parent?: number | null;
  pullRequest?: boolean;
}

export type CloseReason = "completed" | "not_planned" | "duplicate";

/** GitHub's times are whole seconds. */
export const timestamp = (ms: number): string => `${new Date(ms).toISOString().slice(0, 19)}Z`;

export const fieldValue = ({ value, single_select_option }: RecordedFieldValue): number | string | null =>
  single_select_option?.name ?? (typeof value === "number" || typeof value === "string" ? value : null);

const toLabel = (label: string | RecordedLabel): RecordedLabel =>
  typeof label === "string" ? { name: label, color: "ededed" } : { ...label };
const toUser = (user: string | RecordedUser): RecordedUser => (typeof user === "string" ? { login: user } : user);

/** A repository inside the fake. Its changes leave the events, counters and times that GitHub's would. */
export class FakeRepo {
  readonly id: number;
  /** These four may be set at any time. */
  name: string;
  private: boolean;
  archived: boolean;
  hasIssues: boolean;
  readonly webUrl: string;
  /** In lower case. Requests for them are redirected. */
  readonly formerNames = new Set<string>();
  readonly milestones: Map<number, Milestone>;
  readonly issues: Map<number, Issue>;
  /** Labels' present names, by their former ones. */
  readonly renamedLabels = new Map<string, string>();
  readonly deleted = new Set<number>();
  /** Oldest first. One added later stays at the end, whatever its date, as GitHub orders them by id. */
  events: IssueEvent[];
  readonly commits: RecordedCommit[];
  readonly #now: () => number;
  #lastEventId: number;
  #lastNumber: number;

  constructor(recording: Recording, now: () => number) {
    const { repo, milestones, issues, events, commits = [] } = recording;
    this.#now = now;
    this.id = repo.id ?? 1;
    this.name = repo.full_name;
    this.private = repo.private ?? false;
    this.archived = repo.archived ?? false;
    this.hasIssues = repo.has_issues ?? true;
    this.webUrl = /^https?:\/\/[^/]+/.exec(repo.html_url ?? "")?.[0] ?? "https://github.com";
    this.commits = [...commits];
    this.issues = new Map(
      issues.map((issue) => [
        issue.number,
        { ...issue, labels: (issue.labels ?? []).map(toLabel), assignees: [...(issue.assignees ?? [])] },
      ]),
    );
    const count = (number: number, state: string): number =>
      issues.filter((issue) => issue.milestone === number && issue.state === state).length;
    this.milestones = new Map(
      milestones.map((milestone) => [
        milestone.number,
        {
          ...milestone,
          open_issues: milestone.open_issues ?? count(milestone.number, "open"),
          closed_issues: milestone.closed_issues ?? count(milestone.number, "closed"),
        },
      ]),
    );
    this.events = events
      .map((event, index) => ({ event: { ...event, id: event.id ?? index + 1 }, at: Date.parse(event.created_at) }))
      .sort((a, b) => a.at - b.at || a.event.id - b.event.id)
      .map(({ event }) => event);
    this.#lastEventId = this.events.reduce((last, { id }) => Math.max(last, id), 0);
    this.#lastNumber = issues.reduce((last, { number }) => Math.max(last, number), 0);
  }

  /** Gives the new milestone's number. `due` is a date. */
  addMilestone(title: string, { due, description }: { due?: string | null; description?: string } = {}): number {
    const number = Math.max(0, ...this.milestones.keys()) + 1;
    const due_on = due ? `${due}T00:00:00Z` : null;
    const counters = { open_issues: 0, closed_issues: 0 };
    this.milestones.set(number, {
      number,
      title,
      description,
      state: "open",
      created_at: this.#time(),
      due_on,
      ...counters,
    });
    return number;
  }

  /** For what leaves no event, such as a new due date. */
  editMilestone(number: number, changes: Partial<RecordedMilestone>): void {
    Object.assign(this.#milestone(number), changes, { updated_at: this.#time() });
  }

  /** Earlier events keep the old title. */
  renameMilestone(number: number, title: string): void {
    this.editMilestone(number, { title });
  }

  closeMilestone(number: number): void {
    this.editMilestone(number, { state: "closed", closed_at: this.#time() });
  }

  /** Gives the new issue's number. */
  addIssue({
    number = this.#lastNumber + 1,
    title,
    milestone,
    labels = [],
    assignees = [],
    parent,
    pullRequest,
  }: NewIssue = {}): number {
    this.#lastNumber = Math.max(this.#lastNumber, number);
    const kind = pullRequest ? { pull_request: { merged_at: null } } : {};
    this.issues.set(number, {
      number,
      title,
      state: "open",
      created_at: this.#time(),
      labels: [],
      assignees: [],
      parent,
      ...kind,
    });
    for (const label of labels) this.label(number, label);
    for (const user of assignees) this.assign(number, user);
    this.move(number, milestone ?? null);
    return number;
  }

  /** A pull request is merged if it is completed. */
  close(number: number, reason: CloseReason = "completed"): void {
    const issue = this.#issue(number);
    if (issue.state === "closed") return;
    const closed = { state: "closed", closed_at: this.#time() } as const;
    if (!issue.pull_request) {
      this.#recount(issue, { ...closed, state_reason: reason });
    } else if (reason === "completed") {
      this.#recount(issue, { ...closed, pull_request: { merged_at: closed.closed_at } });
      this.addEvent(number, { event: "merged" });
    } else {
      this.#recount(issue, closed);
    }
    this.addEvent(number, {
      event: "closed",
      state_reason: issue.pull_request || reason === "completed" ? null : reason,
    });
  }

  reopen(number: number): void {
    const issue = this.#issue(number);
    if (issue.state === "open" || issue.pull_request?.merged_at) return;
    this.#recount(issue, { state: "open", closed_at: null, state_reason: issue.pull_request ? null : "reopened" });
    this.addEvent(number, { event: "reopened", state_reason: null });
  }

  /** Puts an issue in a milestone, or with null in none. As is common on GitHub, the join comes before the leave. */
  move(number: number, milestone: number | null): void {
    const issue = this.#issue(number);
    const former = issue.milestone ?? null;
    if (former === milestone) return;
    if (milestone !== null)
      this.addEvent(number, { event: "milestoned", milestone: { title: this.#milestone(milestone).title } });
    if (former !== null)
      this.addEvent(number, { event: "demilestoned", milestone: { title: this.#milestone(former).title } });
    this.#recount(issue, { milestone });
  }

  label(number: number, label: string | RecordedLabel): void {
    const { labels } = this.#issue(number);
    const added = toLabel(label);
    if (labels.some(({ name }) => name === added.name)) return;
    labels.push(added);
    this.addEvent(number, { event: "labeled", label: { ...added } });
  }

  unlabel(number: number, name: string): void {
    const label = takeOut(this.#issue(number).labels, (each) => each.name === name);
    if (label) this.addEvent(number, { event: "unlabeled", label });
  }

  assign(number: number, user: string | RecordedUser): void {
    const { assignees } = this.#issue(number);
    const assignee = toUser(user);
    if (assignees.some(({ login }) => login === assignee.login)) return;
    assignees.push(assignee);
    this.addEvent(number, { event: "assigned", assignee, actor: assignee });
  }

  unassign(number: number, login: string): void {
    const assignee = takeOut(this.#issue(number).assignees, (each) => each.login === login);
    if (assignee) this.addEvent(number, { event: "unassigned", assignee, actor: assignee });
  }

  issueField(number: number, name: string): number | string | null {
    const held = this.issues.get(number)?.issue_field_values?.find((each) => each.issue_field_name === name);
    return held ? fieldValue(held) : null;
  }

  /** Sets an issue field to a number or to a select option's name. Null clears it. */
  setIssueField(number: number, name: string, to: number | string | null): void {
    const issue = this.#issue(number);
    const from = this.issueField(number, name);
    if (from === to) return;
    const others = (issue.issue_field_values ?? []).filter((each) => each.issue_field_name !== name);
    // A select's `value` is not promised to be its option's name.
    const held =
      typeof to === "string"
        ? { data_type: "single_select", value: 1, single_select_option: { id: 1, name: to, color: "gray" } }
        : { data_type: "number", value: to };
    issue.issue_field_values = to === null ? others : [...others, { issue_field_name: name, ...held }];
    const change = to === null ? "removed" : from === null ? "added" : "changed";
    this.addEvent(number, { event: `issue_field_${change}`, issue_field: { name, from, to } });
  }

  retitle(number: number, title: string): void {
    const issue = this.#issue(number);
    this.addEvent(number, { event: "renamed", rename: { from: issue.title, to: title } });
    issue.title = title;
  }

  /** The issue and its events vanish; only the milestone's counters tell. */
  deleteIssue(number: number): void {
    this.#recount(this.#issue(number), { milestone: null });
    this.issues.delete(number);
    this.deleted.add(number);
    this.events = this.events.filter((event) => event.issue !== number);
  }

  /** Leaves no event, and earlier events keep the old name. */
  renameLabel(from: string, to: string): void {
    for (const [former, name] of this.renamedLabels) if (name === from) this.renamedLabels.set(former, to);
    this.renamedLabels.set(from, to).delete(to);
    for (const { labels } of this.issues.values()) for (const label of labels) if (label.name === from) label.name = to;
  }

  rename(name: string): void {
    this.formerNames.add(this.name.toLowerCase());
    this.name = name;
  }

  /** Adds an event and changes nothing else: for noise such as `mentioned`. */
  addEvent(number: number, fields: Partial<RecordedEvent> & { event: string }): void {
    const created_at = this.#time();
    this.#issue(number).updated_at = created_at;
    this.events.push({ created_at, issue: number, ...fields, id: ++this.#lastEventId });
  }

  /** A copy of the repository as it is now. */
  toRecording(): Recording {
    const { id, name, archived, hasIssues, events, commits } = this;
    return structuredClone({
      recorded_at: this.#time(),
      repo: {
        id,
        full_name: name,
        private: this.private,
        archived,
        has_issues: hasIssues,
        html_url: `${this.webUrl}/${name}`,
      },
      milestones: [...this.milestones.values()],
      issues: [...this.issues.values()],
      events,
      commits,
    });
  }

  #recount(issue: Issue, changes: Partial<Issue>): void {
    const tally = (step: number): void => {
      const milestone = this.milestones.get(issue.milestone ?? 0);
      if (!milestone) return;
      milestone[`${issue.state}_issues`] += step;
      milestone.updated_at = this.#time();
    };
    tally(-1);
    Object.assign(issue, changes);
    tally(1);
  }

  #time(): string {
    return timestamp(this.#now());
  }

  #issue(number: number): Issue {
    return this.issues.get(number) ?? this.#missing(`issue ${number}`);
  }

  #milestone(number: number): Milestone {
    return this.milestones.get(number) ?? this.#missing(`milestone ${number}`);
  }

  #missing(what: string): never {
    throw new Error(`The fake ${this.name} has no ${what}.`);
  }
}

function takeOut<Item>(list: Item[], matches: (item: Item) => boolean): Item | undefined {
  const index = list.findIndex(matches);
  return index < 0 ? undefined : list.splice(index, 1)[0];
}
