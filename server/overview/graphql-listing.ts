// Lists many repos with their open milestones in one query.

import { DAY_MS, isDay } from "../../shared/calendar/day.js";
import { malformedReply } from "../../shared/github/failure.js";
import { isRepoName } from "../../shared/github/repo-name.js";
import { Refusal } from "../../shared/load/graphql/client.js";
import { PAGE_INFO } from "../../shared/load/graphql/queries.js";
import { trimConnection } from "../../shared/load/graphql/trim.js";
import { type Fields, fields, listOf } from "../../shared/load/trim.js";
import { isDormant } from "../../shared/overview/dormant.js";
import type { GitHubClient } from "../github/client.js";
import { readJson } from "../github/json.js";
import type { Found, FoundPlan } from "./records.js";

/** A repo with more open milestones than this gets further queries of its own. */
const USUAL_MILESTONES = 20;
const MAX_MILESTONE_PAGES = 50;
/** GitHub's times are whole seconds, so a second change this soon after the first may not show in them. */
const SETTLED_AFTER_MS = 2000;

const milestones = (page: string): string =>
  `milestones(${page}, states: [OPEN]) { ${PAGE_INFO} nodes { number title dueOn updatedAt progressPercentage } }`;
/** Any change to an item moves the latest update, and a deletion moves the count. */
const latest = (list: string): string =>
  `${list}(first: 1, orderBy: { field: UPDATED_AT, direction: DESC }) { totalCount nodes { updatedAt } }`;

export interface OwnerPage {
  readonly found: readonly Found[];
  /** False if the page had repos that it does not describe. */
  readonly isWhole: boolean;
  readonly next: string | null;
}

/** Each method throws a Refusal if GraphQL cannot be used, and a BurnlineError if the call failed. */
export class GraphqlListing {
  readonly #fragment: string;

  constructor(
    private readonly client: GitHubClient,
    private readonly owner: string,
    /** Whether any of the repos counts pull requests. Asking for them takes a permission of its own. */
    withPullRequests: boolean,
    private readonly reportTime: () => number,
  ) {
    const lists = `${latest("issues")} ${withPullRequests ? latest("pullRequests") : ""}`;
    this.#fragment = `fragment listed on Repository { nameWithOwner isArchived hasIssuesEnabled ${lists} ${milestones(`first: ${USUAL_MILESTONES}`)} }`;
  }

  /** A page of the owner's repos, without those whose issues are switched off. */
  async page(first: number, after: string | null): Promise<OwnerPage> {
    const query = `query ($owner: String!, $first: Int!, $after: String) { repositoryOwner(login: $owner) {
      repositories(first: $first, after: $after, ownerAffiliations: [OWNER], orderBy: { field: NAME, direction: ASC }) {
        ${PAGE_INFO} nodes { ...listed } } } } ${this.#fragment}`;
    const { repositories } = fields((await this.#ask(query, { first, after })).repositoryOwner);
    if (!repositories) throw new Refusal("NOT_FOUND");
    const page = this.#checked(() => trimConnection(repositories, after));
    const nodes = page.nodes.filter((node) => node?.hasIssuesEnabled !== false);
    const found = await this.#describe(nodes.map((node) => [String(node?.nameWithOwner), node]));
    return { found, isWhole: found.length === nodes.length, next: page.hasNextPage ? page.endCursor : null };
  }

  /** Those of these repos that GitHub describes in full. REST is better at saying what is wrong with the others. */
  async named(repos: readonly string[]): Promise<Found[]> {
    const variables = Object.fromEntries(repos.map((repo, index) => [`r${index}`, repo.split("/")[1]]));
    const aliases = Object.keys(variables);
    const query = `query ($owner: String!, ${aliases.map((alias) => `$${alias}: String!`)}) {
      ${aliases.map((alias) => `${alias}: repository(owner: $owner, name: $${alias}) { ...listed }`).join("\n")}
    } ${this.#fragment}`;
    const data = await this.#ask(query, variables);
    return this.#describe(repos.map((repo, index) => [repo, data[`r${index}`]]));
  }

  async #describe(nodes: readonly (readonly [repo: string, node: unknown])[]): Promise<Found[]> {
    const found: Found[] = [];
    for (const [repo, node] of nodes) {
      if (!node || !isRepoName(repo)) continue;
      const one = await this.#toFound(repo, fields(node)).catch(() => undefined);
      if (one) found.push(one);
    }
    return found;
  }

  async #toFound(repo: string, node: Fields): Promise<Found> {
    const lists = [node.issues, node.pullRequests ?? { totalCount: 0, nodes: [] }].map(fields);
    const updates = lists.map(({ nodes }) => Date.parse(String(fields(listOf(nodes)[0]).updatedAt)) || 0);
    const isSettled = Math.abs(this.reportTime() - Math.max(...updates)) > SETTLED_AFTER_MS;
    const activity = [...lists.map(({ totalCount }) => totalCount), ...updates, isSettled].join();
    const plans = (await this.#allMilestones(repo, node)).map((milestone) => {
      const { number, title, dueOn, updatedAt, progressPercentage } = fields(milestone);
      const plan = toFoundPlan({ number, title, dueOn, updatedAt });
      // A dormant plan can have a long history, which is not worth reading again for each comment elsewhere in its repo.
      const isResting = isDormant(plan.updatedAt / DAY_MS, plan.milestone.due, this.reportTime() / DAY_MS);
      const graphql = `${progressPercentage} ${isResting ? "" : activity}`;
      return { ...plan, fingerprints: { ...plan.fingerprints, graphql } };
    });
    const spelled = String(node.nameWithOwner);
    return {
      repo: spelled.toLowerCase() === repo.toLowerCase() ? spelled : repo,
      archived: node.isArchived === true,
      plans,
      issueCount: Number(lists[0]?.totalCount),
    };
  }

  async #allMilestones(repo: string, node: Fields): Promise<unknown[]> {
    const query = `query ($owner: String!, $name: String!, $after: String) {
      repository(owner: $owner, name: $name) { ${milestones("first: 100, after: $after")} } }`;
    let page = trimConnection(node.milestones);
    const all = [...page.nodes];
    for (let count = 0; page.hasNextPage; count++) {
      if (count >= MAX_MILESTONE_PAGES) throw malformedReply(repo);
      const after = page.endCursor;
      const { repository } = await this.#ask(query, { name: repo.split("/")[1], after });
      page = trimConnection(fields(repository).milestones, after);
      all.push(...page.nodes);
    }
    return all;
  }

  /** The reply's data. Errors beside it leave nulls there, which the callers look for. */
  async #ask(query: string, variables: Fields): Promise<Fields> {
    const { owner } = this;
    const reply = await this.client.query(owner, JSON.stringify({ query, variables: { owner, ...variables } }), "bulk");
    if (reply.status >= 400 && reply.status < 500) throw new Refusal(`HTTP_${reply.status}`);
    const { data, errors } = fields(readJson(reply, owner));
    if (data) return fields(data);
    const [error] = Array.isArray(errors) ? errors.map(fields) : [];
    // A query that was too slow gets an error with neither a type nor a place in the query.
    if (error?.type || error?.locations || error?.extensions) throw new Refusal(String(error.type));
    throw malformedReply(owner);
  }

  #checked<Value>(read: () => Value): Value {
    try {
      return read();
    } catch {
      throw malformedReply(this.owner);
    }
  }
}

/** Checks a milestone of either API. A wrong shape throws a TypeError. */
export function toFoundPlan({
  number,
  title,
  dueOn,
  updatedAt: updated,
}: Record<"number" | "title" | "dueOn" | "updatedAt", unknown>): FoundPlan {
  // The due date is sent as a timestamp, whose UTC date is the one that was picked.
  const due = dueOn ? String(dueOn).slice(0, 10) : null;
  const updatedAt = Date.parse(String(updated));
  if (!Number.isInteger(number) || typeof title !== "string" || (due && !isDay(due)) || Number.isNaN(updatedAt)) {
    throw new TypeError("unexpected shape");
  }
  return {
    milestone: { number: number as number, title, due },
    updatedAt,
    fingerprints: { common: `${updatedAt} ${due}` },
  };
}
