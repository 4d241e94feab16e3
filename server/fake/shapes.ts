import type { RecordedCommit, RecordedLabel, RecordedUser } from "./recording.js";
import type { FakeRepo, Issue, IssueEvent, Milestone } from "./repo.js";

/** Text planted where GitHub sends what a proxy must keep back, so that a leak can be searched for. */
export const PLANTED = {
  body: "PLANTED-ISSUE-BODY",
  cloneToken: "PLANTED-CLONE-TOKEN",
  cookie: "PLANTED-COOKIE",
  scopes: "repo, planted:scope",
} as const;

const BODY = `${PLANTED.body}\n\n${"Steps to reproduce, the result seen and the result expected. ".repeat(12)}`;
const USER_LINKS = ["followers", "following", "gists", "starred", "subscriptions", "organizations", "repos", "events"];
const REPO_LINKS = ["forks", "keys", "teams", "hooks", "events", "branches", "tags", "commits", "issues", "milestones"];
const REACTIONS = { total_count: 0, "+1": 0, "-1": 0, laugh: 0, hooray: 0, confused: 0, heart: 0, rocket: 0, eyes: 0 };

/** A stable id for what a recording names but does not number. */
export function idOf(name: string): number {
  let id = 7;
  for (const letter of name.toLowerCase()) id = (id * 31 + letter.charCodeAt(0)) % 99_999_989;
  return id;
}

export const nodeId = (kind: string, id: number): string => `${kind}_kwDO${id.toString(36).padStart(12, "A")}`;
export const issueNodeId = (repo: FakeRepo, number: number): string => `I_kwDO${repo.id}_${number}`;
const links = (url: string, names: string[]): object =>
  Object.fromEntries(names.map((name) => [`${name}_url`, `${url}/${name}`]));

/** Turns one repository's records into objects of the shape and size that GitHub's REST API sends. */
export class Shapes {
  readonly #api: string;
  readonly #repo: FakeRepo;
  readonly #url: string;
  readonly #web: string;
  readonly #users = new Map<string, object>();

  constructor(apiUrl: string, repo: FakeRepo) {
    this.#api = apiUrl;
    this.#repo = repo;
    this.#url = `${apiUrl}/repos/${repo.name}`;
    this.#web = `${repo.webUrl}/${repo.name}`;
  }

  user(user: RecordedUser | null | undefined, type = "User"): object | null {
    if (!user) return null;
    const { login, id = idOf(login), avatar_url } = user;
    const url = `${this.#api}/users/${login}`;
    const shape = this.#users.get(login) ?? {
      login,
      id,
      node_id: nodeId("U", id),
      avatar_url: avatar_url ?? "",
      gravatar_id: "",
      url,
      html_url: `${this.#repo.webUrl}/${login}`,
      ...links(url, USER_LINKS),
      type,
      site_admin: false,
    };
    this.#users.set(login, shape);
    return shape;
  }

  repo(ownerType: string): object {
    const { id, name: full_name, archived, hasIssues, issues } = this.#repo;
    const [login = "", name] = full_name.split("/");
    const relative = {
      id: id + 1e9,
      full_name: `upstream/${name}`,
      private: true,
      temp_clone_token: PLANTED.cloneToken,
    };
    return {
      id,
      node_id: nodeId("R", id),
      name,
      full_name,
      private: this.#repo.private,
      visibility: this.#repo.private ? "private" : "public",
      owner: this.user({ login }, ownerType),
      html_url: this.#web,
      description: null,
      fork: false,
      url: this.#url,
      ...links(this.#url, REPO_LINKS),
      has_issues: hasIssues,
      archived,
      disabled: false,
      open_issues_count: [...issues.values()].filter(({ state }) => state === "open").length,
      default_branch: "main",
      temp_clone_token: PLANTED.cloneToken,
      parent: relative,
      source: relative,
      template_repository: relative,
    };
  }

  milestone(milestone: Milestone): object {
    const { number, id = number, title, state, open_issues, closed_issues, created_at } = milestone;
    const url = `${this.#url}/milestones/${number}`;
    return {
      url,
      html_url: `${this.#web}/milestone/${number}`,
      labels_url: `${url}/labels`,
      id,
      node_id: nodeId("MI", id),
      number,
      title,
      description: milestone.description ?? null,
      creator: this.user({ login: "ghost" }),
      open_issues,
      closed_issues,
      state,
      created_at,
      updated_at: milestone.updated_at ?? created_at,
      due_on: milestone.due_on ?? null,
      closed_at: milestone.closed_at ?? null,
    };
  }

  issue(issue: Issue): object {
    const { number, id = number, state, created_at, pull_request, parent } = issue;
    const url = `${this.#url}/issues/${number}`;
    const html_url = `${this.#web}/${pull_request ? "pull" : "issues"}/${number}`;
    const milestone = this.#repo.milestones.get(issue.milestone ?? 0);
    const pull = { url: `${this.#url}/pulls/${number}`, html_url, diff_url: `${html_url}.diff` };
    return {
      url,
      repository_url: this.#url,
      labels_url: `${url}/labels{/name}`,
      comments_url: `${url}/comments`,
      events_url: `${url}/events`,
      html_url,
      id,
      node_id: issueNodeId(this.#repo, number),
      number,
      title: issue.title ?? `Issue ${number}`,
      user: this.user(issue.user === undefined ? { login: "ghost" } : issue.user),
      labels: issue.labels.map((label) => this.#label(label)),
      state,
      locked: false,
      assignee: this.user(issue.assignees[0]),
      assignees: issue.assignees.map((user) => this.user(user)),
      milestone: milestone ? this.milestone(milestone) : null,
      comments: 0,
      created_at,
      updated_at: updatedAt(issue),
      closed_at: issue.closed_at ?? null,
      author_association: "MEMBER",
      active_lock_reason: null,
      pull_request: pull_request ? { ...pull, merged_at: pull_request.merged_at ?? null } : undefined,
      parent_issue_url: parent ? `${this.#url}/issues/${parent}` : undefined,
      body: issue.body === undefined ? BODY : issue.body,
      reactions: { url: `${url}/reactions`, ...REACTIONS },
      timeline_url: `${url}/timeline`,
      performed_via_github_app: null,
      state_reason: issue.state_reason ?? null,
      issue_field_values: issue.issue_field_values,
    };
  }

  /** An event as an issue's own list has it. That of an issue field names neither the field nor the value. */
  event({ id, event, created_at, actor, assignee, issue: _, issue_field: _field, ...extras }: IssueEvent): object {
    return {
      id,
      node_id: nodeId("E", id),
      url: `${this.#url}/issues/events/${id}`,
      actor: this.user(actor === undefined ? { login: "ghost" } : actor),
      event,
      commit_id: null,
      commit_url: null,
      created_at,
      ...(assignee !== undefined && { assignee: this.user(assignee), assigner: this.user(actor) }),
      ...extras,
      performed_via_github_app: null,
    };
  }

  /** An event as the repository's feed has it: with its issue as that is today. */
  feedEvent(event: IssueEvent): object {
    const issue = this.#repo.issues.get(event.issue ?? 0);
    return { ...this.event(event), issue: issue ? this.issue(issue) : null };
  }

  commit({ date, message = "A change", author, sha }: RecordedCommit): object {
    const id = sha ?? idOf(`${date}${message}${author?.login}`).toString(16).padEnd(40, "0");
    const signature = { name: author?.login ?? "Unknown", email: `${author?.login ?? "unknown"}@example.com`, date };
    return {
      sha: id,
      commit: { author: signature, committer: signature, message, comment_count: 0 },
      url: `${this.#url}/commits/${id}`,
      html_url: `${this.#web}/commit/${id}`,
      author: this.user(author),
      committer: this.user(author),
      parents: [],
    };
  }

  #label({ name, color = null }: RecordedLabel): object {
    const id = idOf(name);
    const url = `${this.#url}/labels/${id}`;
    return { id, node_id: nodeId("LA", id), url, name, color, default: false, description: null };
  }
}

export const updatedAt = (issue: Issue): string => issue.updated_at ?? issue.closed_at ?? issue.created_at;
