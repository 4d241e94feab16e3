import { gunzipSync } from "node:zlib";
import { ownerOf } from "../../shared/github/owner-name.js";
import { type Body, jsonBody } from "../cache/body.js";
import type { Invalidator } from "../cache/invalidator.js";
import type { GitHubClient } from "../github/client.js";
import { type ListedRepo, OwnerListing } from "../github/owner-listing.js";
import type { CacheResult, ResponseCache, ResponseContent } from "./response-cache.js";

export interface RepoList extends CacheResult {
  readonly repos: readonly ListedRepo[];
}

/** The repos of each configured owner. All pages of an owner's list are cached as one response. */
export class OwnerRepos {
  readonly #listings = new Map<string, OwnerListing>();
  /** By lower-case owner, its latest response, parsed. */
  readonly #parsed = new Map<string, { etag: string; repos: ListedRepo[] }>();

  constructor(
    private readonly client: GitHubClient,
    private readonly cache: ResponseCache,
    private readonly invalidator: Invalidator,
  ) {
    invalidator.on("purged", (keyPrefix) => {
      for (const owner of this.#parsed.keys()) {
        if (client.scopeOf(owner).key.startsWith(keyPrefix)) this.#parsed.delete(owner);
      }
    });
  }

  async list(owner: string): Promise<RepoList> {
    const scope = this.client.scopeOf(owner);
    const listing = this.#listings.get(owner) ?? new OwnerListing(this.client, owner);
    this.#listings.set(owner, listing);
    const load = async (): Promise<ResponseContent> => {
      try {
        return { body: await jsonBody(await listing.read()), links: [], validator: null };
      } catch (error) {
        this.invalidator.purgeIfAccessGone(error, scope);
        throw error;
      }
    };
    const result = await this.cache.get({ scope, key: `${scope.key}repos` }, { partition: "standard", load });
    return { ...result, repos: this.#parse(ownerOf(owner), result.response.body) };
  }

  /** Whether the owner's latest list had this repo. It makes no call. */
  hasListed(repo: string): boolean {
    const name = repo.toLowerCase();
    return this.#parsed.get(ownerOf(repo))?.repos.some((each) => each.full_name.toLowerCase() === name) ?? false;
  }

  #parse(owner: string, { etag, bytes, gzipped }: Body): ListedRepo[] {
    const known = this.#parsed.get(owner);
    const repos = known?.etag === etag ? known.repos : JSON.parse(String(gzipped ? gunzipSync(bytes) : bytes));
    this.#parsed.set(owner, { etag, repos });
    return repos;
  }
}
