import { BurnlineError } from "../../errors.js";
import { malformedReply } from "../../github/failure.js";
import type { ProjectName } from "../../github/project-name.js";
import { sameJson } from "../../history/state.js";
import { trimConnection } from "../../load/graphql/trim.js";
import { type Fields, fields } from "../../load/trim.js";
import { type Answer, isRefusal, type ProjectClient, type QueryError } from "./client.js";
import { fieldsChanged, missingPermission, projectNotFound, queryFailed } from "./failures.js";
import {
  checkQuery,
  contentsQuery,
  eventsQuery,
  itemsQuery,
  pageQuery,
  projectQuery,
  type Query,
  repoQuery,
} from "./queries.js";
import { type SeenEvent, type SeenItem, type SeenProject, trimEvents, trimItem, trimProject } from "./trim.js";

/** The most that GitHub gives or takes in one list. */
export const MAX_NODES = 100;
/** GitHub gives up on a query after ten seconds. Each such failure moves on to the next of these. */
const PAGE_SIZES = [MAX_NODES, 50, 20];
const SPARE_ITEMS = 10;
/** A project holds at most 50,000 items, so a longer list is going round in circles. */
const MAX_PAGES = 3000;

/** What one read asks of each item. It fails if the project's fields are no longer those of `project`. */
export interface Asking {
  readonly project: SeenProject;
  readonly fields: readonly { readonly id: string; readonly name: string }[];
}

/** What GitHub says of an id. `absent` is deleted, or hidden from the token. `unread` is an error that may pass. */
export type Lookup<Found> = Found | "absent" | "unread";

export interface Check {
  readonly project: SeenProject;
  /** In the order of the ids. Empty if GitHub could not answer for them. */
  readonly items: readonly Lookup<SeenItem>[];
}

/** The calls that read a project. */
export class ProjectReader {
  #sizeIndex = 0;

  constructor(
    readonly client: ProjectClient,
    private readonly name: ProjectName,
  ) {}

  get #subject(): string {
    return this.client.options.project;
  }

  /** The project and some of its items, without their labels and assignees, for one point. */
  async check(ids: readonly string[], named: Asking["fields"]): Promise<Check> {
    try {
      if (ids.length > 0) {
        const { data, errors, project } = await this.#askProject(checkQuery(named.length), { ids, ...namesOf(named) });
        const nodes: (Fields | null)[] = Array.isArray(data.nodes) ? data.nodes : [];
        return { project, items: nodes.map((node, index) => itemOf(node, errorsOfNode(errors, nodes, index), named)) };
      }
    } catch (error) {
      if (!mayBeTooLarge(error)) throw error;
    }
    return { project: (await this.#askProject(projectQuery, {})).project, items: [] };
  }

  /**
   * `isWhole` is false if some item came with an error that may pass. A page is charged by the size that is asked for,
   * so the first asks for little more than `expected`.
   */
  async list(
    asking: Asking,
    withArchived: boolean,
    expected: number,
  ): Promise<{ items: SeenItem[]; isWhole: boolean }> {
    const query = pageQuery(asking.fields.length, withArchived);
    const items: SeenItem[] = [];
    let isWhole = true;
    let after: string | null = null;
    if (withArchived) this.#sizeIndex = 0;
    for (let pages = 0; pages < MAX_PAGES; pages++) {
      const page = await this.#shrinking(async (size) => {
        const first = pages === 0 ? Math.min(size, expected + SPARE_ITEMS) : size;
        const answer = await this.#askItems(query, asking, { first, after });
        const list = fields(fields(answer.data.repositoryOwner).projectV2).items;
        if (!list) throw queryFailed(this.#subject);
        return { ...this.#trim(() => trimConnection(list, after)), errors: answer.errors };
      });
      page.nodes.forEach((node, index) => {
        const item = itemOf(
          node,
          below(page.errors, ["repositoryOwner", "projectV2", "items", "nodes", index]),
          asking.fields,
        );
        if (typeof item === "object") items.push(item);
        else if (item === "unread") isWhole = false;
      });
      if (!page.hasNextPage) return { items, isWhole };
      after = page.endCursor;
    }
    throw malformedReply(this.#subject);
  }

  items(asking: Asking, ids: readonly string[]): Promise<Map<string, Lookup<SeenItem>>> {
    const ask = (some: readonly string[]) => this.#askItems(itemsQuery(asking.fields.length), asking, { ids: some });
    return this.#lookUp(ids, ask, (node, errors) => itemOf(node, errors, asking.fields));
  }

  contents(ids: readonly string[]): Promise<Map<string, Lookup<true>>> {
    const ask = (some: readonly string[]) => this.client.ask(contentsQuery, { ids: some });
    return this.#lookUp(ids, ask, (node, errors) => (node ? true : absence(errors)));
  }

  async canSeeRepo(repo: string): Promise<boolean> {
    const [owner, name] = repo.split("/");
    const { data, errors } = await this.client.ask(repoQuery, { owner, name });
    if (!data.repository && !errors.every(isRefusal)) throw queryFailed(this.#subject);
    return Boolean(data.repository);
  }

  /** By content id. Events only refine dates, so if they cannot be read the record does without. */
  async events(projectId: string, ids: readonly string[]): Promise<Map<string, SeenEvent[]>> {
    const events = new Map<string, SeenEvent[]>();
    const sizeIndex = this.#sizeIndex;
    try {
      const ask = (some: readonly string[]) => this.client.ask(eventsQuery, { ids: some });
      await this.#lookUp(ids, ask, (node) => {
        const list = node && (node.timelineItems ?? node.pullRequestEvents);
        if (Array.isArray(fields(list).nodes)) events.set(String(node?.id), trimEvents(fields(node), projectId));
      });
    } catch (error) {
      if (!(error instanceof BurnlineError) || error.retryAt !== undefined) throw error;
    }
    this.#sizeIndex = sizeIndex;
    return events;
  }

  async #lookUp<Result>(
    ids: readonly string[],
    ask: (ids: readonly string[]) => Promise<Answer>,
    read: (node: Fields | null, errors: readonly QueryError[]) => Result,
  ): Promise<Map<string, Result>> {
    const results = new Map<string, Result>();
    for (let start = 0; start < ids.length; ) {
      start += await this.#shrinking(async (size) => {
        const some = ids.slice(start, start + size);
        const { data, errors } = await ask(some);
        const { nodes } = data;
        if (!Array.isArray(nodes) || nodes.length !== some.length) throw queryFailed(this.#subject);
        some.forEach((id, index) => {
          results.set(id, read(nodes[index], errorsOfNode(errors, nodes, index)));
        });
        return some.length;
      });
    }
    return results;
  }

  /** Asks for less after a failure that a smaller page may mend. */
  async #shrinking<Result>(ask: (size: number) => Promise<Result>): Promise<Result> {
    for (;;) {
      try {
        return await ask(PAGE_SIZES[this.#sizeIndex] as number);
      } catch (error) {
        if (!mayBeTooLarge(error) || this.#sizeIndex === PAGE_SIZES.length - 1) throw error;
        this.#sizeIndex++;
      }
    }
  }

  /** Values are asked for by their field's name, so after a rename or a rewrite they would all seem cleared. */
  async #askItems(query: Query, asking: Asking, variables: Fields): Promise<Answer> {
    const answer = await this.#askProject(query, { ...variables, ...namesOf(asking.fields) });
    if (!sameJson(answer.project.fields, asking.project.fields)) throw fieldsChanged(this.#subject);
    return answer;
  }

  async #askProject(query: Query, variables: Fields, isRetry = false): Promise<Answer & { project: SeenProject }> {
    const { data, errors } = await this.client.ask(query, { ...this.name, ...variables });
    const owner = fields(data.repositoryOwner);
    const own = errors.filter(({ path }) => path[0] !== "nodes");
    if (owner.projectV2) {
      // A field that failed must not be taken for a deleted one.
      if (own.some((error) => error.path[2] === "fields" && !isRefusal(error))) throw queryFailed(this.#subject);
      return { data, errors, project: this.#trim(() => trimProject(fields(owner.projectV2))) };
    }
    // An error further down can empty the whole project, and says nothing about access to it.
    if (own.some((error) => !isRefusal(error) || error.path.length > 3)) throw queryFailed(this.#subject);
    if (data.repositoryOwner === undefined) throw malformedReply(this.#subject);
    // Lost access purges what is cached, so GitHub has to say it twice.
    if (!isRetry) return this.#askProject(query, variables, true);
    const explain = own.some(({ type }) => type !== "NOT_FOUND") ? missingPermission : projectNotFound;
    throw explain(this.#subject, owner.__typename === "User");
  }

  #trim<Result>(trim: () => Result): Result {
    try {
      return trim();
    } catch {
      throw malformedReply(this.#subject);
    }
  }
}

const mayBeTooLarge = (error: unknown): boolean =>
  error instanceof BurnlineError && (error.code === "github_down" || error.code === "timeout") && !error.retryAt;

const namesOf = (named: Asking["fields"]): Fields =>
  Object.fromEntries(named.map(({ name }, index) => [`f${index}`, name]));

/** An error that names no node may be about any that is null. */
function errorsOfNode(errors: readonly QueryError[], nodes: readonly unknown[], index: number): QueryError[] {
  return [...below(errors, ["nodes", index]), ...(nodes[index] ? [] : errors.filter(({ path }) => path.length === 0))];
}

/** The errors at or below a path, with their paths from there on. */
function below(errors: readonly QueryError[], prefix: readonly unknown[]): QueryError[] {
  return errors
    .filter(({ path }) => prefix.every((part, index) => path[index] === part))
    .map((error) => ({ ...error, path: error.path.slice(prefix.length) }));
}

const absence = (errors: readonly QueryError[]): "absent" | "unread" => (errors.every(isRefusal) ? "absent" : "unread");

function itemOf(node: Fields | null, errors: readonly QueryError[], named: Asking["fields"]): Lookup<SeenItem> {
  if (!node) return absence(errors);
  if (!errors.every(isRefusal)) return "unread";
  const fieldIds = named.map(({ id }, index) => (errors.some(({ path }) => path[0] === `f${index}`) ? null : id));
  try {
    return trimItem(node, fieldIds);
  } catch {
    return "unread";
  }
}
