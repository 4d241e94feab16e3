import type { Fetch } from "../../shared/github/fetch.js";
import { Clock } from "../base/clock.js";
import type { Config } from "../config/config.js";
import { GitHubClient } from "./client.js";
import { namesWithIssues, OwnerListing } from "./owner-listing.js";
import type { Scope } from "./scope.js";
import type { ProxyOptions } from "./transport.js";

export interface GitHub {
  /** Calls GitHub with the credential for this repo's owner. */
  fetchFor(repo: string): Fetch;
  /** Whether there is a credential for this repo's owner, as GraphQL needs. */
  hasCredential(repo: string): boolean;
  /** The full names of an owner's repos that have issues. */
  listRepos(owner: string): Promise<string[]>;
  scopeOf(repo: string): Scope;
  close(): Promise<void>;
}

/** GitHub for a command, which has no cache to fall back on and so retries for longer than the server. */
export function createGitHub(config: Config, { proxy }: { proxy?: ProxyOptions } = {}): GitHub {
  const clock = new Clock();
  const client = new GitHubClient(config, clock, { proxy, retryMs: [250, 750, 2000], isCommand: true });
  return {
    fetchFor: (repo) => client.fetchFor(repo, () => true),
    hasCredential: (repo) => client.credentials.for(repo).kind !== "none",
    listRepos: async (owner) => namesWithIssues(await new OwnerListing(client, owner).read()),
    scopeOf: (repo) => client.scopeOf(repo),
    close() {
      clock.close();
      return client.close();
    },
  };
}
