import { BurnlineError } from "../../shared/errors.js";
import { malformedReply } from "../../shared/github/failure.js";
import { ownerOf } from "../../shared/github/owner-name.js";
import { PAGE_SIZE, parseLinks } from "../../shared/github/paging.js";
import { isRepoName } from "../../shared/github/repo-name.js";
import { isRecord } from "../base/json.js";
import type { GitHubClient } from "./client.js";
import { readJson } from "./json.js";
import type { Priority } from "./priority.js";
import { scrub } from "./scrub.js";

export interface ListedRepo {
  readonly full_name: string;
  readonly has_issues?: boolean;
  readonly archived?: boolean;
}

interface Page {
  readonly etag: string | null;
  readonly repos: readonly ListedRepo[];
  readonly next: string | undefined;
}

const MAX_PAGES = 100;

/** The names of the repos that have issues switched on. */
export const namesWithIssues = (repos: readonly ListedRepo[]): string[] =>
  repos.filter((repo) => repo.has_issues !== false).map((repo) => repo.full_name);

/** Lists all that a credential can see of one owner. It keeps its ETags, so asking again is free. */
export class OwnerListing {
  #pages = new Map<string, Page>();
  #isUser: boolean | undefined;

  constructor(
    private readonly client: GitHubClient,
    private readonly owner: string,
    private readonly priority?: Priority,
  ) {}

  async read(): Promise<ListedRepo[]> {
    const pages = new Map<string, Page>();
    const found = await this.#find((path) => this.#walk(path, pages));
    this.#pages = pages;
    const own = found.filter((repo) => ownerOf(repo.full_name) === ownerOf(this.owner));
    const byName = new Map(own.map((repo) => [repo.full_name.toLowerCase(), repo]));
    return [...byName.keys()].sort().map((name) => byName.get(name) as ListedRepo);
  }

  async #find(walk: (path: string) => Promise<ListedRepo[]>): Promise<ListedRepo[]> {
    const { owner } = this;
    const { kind } = this.client.credentials.for(owner);
    if (kind === "app") return walk("/installation/repositories?");
    this.#isUser ??= await this.#askIfUser();
    const ofOrganisation = this.#isUser ? undefined : await ignoringCodes(walk(`/orgs/${owner}/repos?`), "not_found");
    if (ofOrganisation) return ofOrganisation;
    // /users/NAME/repos lists only public repos, even with a token. Private ones are under /user/repos,
    // or for an installation token, such as that of Actions, under /installation/repositories.
    const open = await walk(`/users/${owner}/repos?`);
    if (kind === "none") return open;
    const refusals = ["not_found", "missing_permission"];
    const reachable =
      (await ignoringCodes(walk("/user/repos?affiliation=owner,collaborator&"), ...refusals)) ??
      (await ignoringCodes(walk("/installation/repositories?"), ...refusals));
    return [...open, ...(reachable ?? [])];
  }

  async #askIfUser(): Promise<boolean> {
    const { owner: subject, priority } = this;
    const reply = await this.client.get({ subject, url: `/users/${subject}`, priority, mayUseReserve: true });
    const account = reply.status === 404 ? null : readJson(reply, this.owner);
    return isRecord(account) && account.type === "User";
  }

  async #walk(path: string, pages: Map<string, Page>): Promise<ListedRepo[]> {
    const repos: ListedRepo[] = [];
    let url: string | undefined = `${path}per_page=${PAGE_SIZE}`;
    for (let count = 0; url && count < MAX_PAGES; count++) {
      const page: Page = await this.#page(url);
      pages.set(url, page);
      repos.push(...page.repos);
      url = page.next;
    }
    return repos;
  }

  async #page(url: string): Promise<Page> {
    const known = this.#pages.get(url);
    const { owner: subject, priority } = this;
    const reply = await this.client.get({ subject, url, etag: known?.etag, priority, mayUseReserve: !known });
    if (reply.status === 304 && known) return known;
    const json = readJson(reply, this.owner);
    const items = isRecord(json) ? json.repositories : json;
    if (!Array.isArray(items)) throw malformedReply(this.owner);
    const repos: ListedRepo[] = items.filter((item) => isRecord(item) && isRepoName(String(item.full_name)));
    scrub(repos, false);
    const next = parseLinks(reply.headers.get("link")).get("next");
    // A full last page can gain a next page and keep its ETag, so it is not revalidated.
    return { repos, next, etag: !next && items.length >= PAGE_SIZE ? null : reply.headers.get("etag") };
  }
}

async function ignoringCodes<Result>(work: Promise<Result>, ...codes: string[]): Promise<Result | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof BurnlineError && codes.includes(error.code)) return undefined;
    throw error;
  }
}
