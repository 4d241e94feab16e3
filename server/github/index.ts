import type { Fetch } from "../../shared/github/fetch.js";
import type { Config } from "../config/config.js";
import type { Runtime } from "../runtime.js";
import { Timers } from "../timers.js";
import { GitHubClient } from "./client.js";
import { namesWithIssues, OwnerListing } from "./owner-listing.js";

export interface GitHub {
  /** Calls GitHub with the credential for this repo's owner. */
  fetchFor(repo: string): Fetch;
  /** The full names of an owner's repos that have issues. */
  listRepos(owner: string): Promise<string[]>;
  close(): Promise<void>;
}

/** GitHub for a command, which has no stale copy to fall back on and so tries for longer than the server. */
export function createGitHub(config: Config, { proxy }: Runtime = {}): GitHub {
  const timers = new Timers();
  const client = new GitHubClient(config, timers, { proxy, retryMs: [250, 750, 2000] });
  return {
    fetchFor: (repo) => client.fetchFor(repo, () => true),
    listRepos: async (owner) => namesWithIssues(await new OwnerListing(client, owner).read()),
    close() {
      timers.close();
      return client.close();
    },
  };
}
