import { gunzipSync } from "node:zlib";
import { type Body, jsonBody } from "../cache/body.js";
import type { Answer, Copies } from "../cache/copies.js";
import type { Context } from "../context.js";
import { ownerOf } from "../github/credentials.js";
import { type ListedRepo, OwnerListing } from "../github/owner-listing.js";

export interface Listed extends Answer {
  readonly repos: readonly ListedRepo[];
}

/** The repos of each configured owner, cached like any other reply. */
export class Owners {
  readonly #listings = new Map<string, OwnerListing>();
  readonly #parsed = new Map<string, { etag: string; repos: ListedRepo[] }>();

  constructor(
    private readonly context: Context,
    private readonly copies: Copies,
  ) {
    context.events.on("purged", (prefix) => {
      for (const owner of this.#parsed.keys()) {
        if (context.scopeOf(owner).key.startsWith(prefix)) this.#parsed.delete(owner);
      }
    });
  }

  async list(owner: string): Promise<Listed> {
    const { context } = this;
    const scope = context.scopeOf(owner);
    const listing = this.#listings.get(owner) ?? new OwnerListing(context.client, owner);
    this.#listings.set(owner, listing);
    const load = async (): Promise<{ body: Body; links: []; validator: null }> => {
      try {
        return { body: await jsonBody(await listing.read()), links: [], validator: null };
      } catch (error) {
        context.purgeIfGone(error, scope);
        throw error;
      }
    };
    const answer = await this.copies.get({ scope, key: `${scope.key}repos` }, { isUsual: true, load });
    return { ...answer, repos: this.#parse(ownerOf(owner), answer.copy.body) };
  }

  /** Whether the owner's last listing had this repo. It asks GitHub nothing. */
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
