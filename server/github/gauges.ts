import type { Metrics } from "../base/metrics.js";
import type { Credential, Credentials } from "./credentials.js";
import { PRIORITIES, type Priority } from "./priority.js";

/** How near each credential is to GitHub's limits, and how many calls wait for that reason. */
export function addGitHubGauges(metrics: Metrics, credentials: Credentials): void {
  const forEach = (name: string, help: string, read: (credential: Credential) => number | null): void =>
    metrics.gauge(
      name,
      help,
      () => Object.fromEntries(credentials.inUse().map((each) => [each.label, read(each)])),
      "credential",
    );
  forEach("github_quota_remaining", "Calls left of GitHub's hourly rate limit.", ({ quota }) => quota.remaining);
  forEach(
    "github_graphql_remaining",
    "Points left of GraphQL's hourly rate limit.",
    ({ graphqlQuota }) => graphqlQuota.remaining,
  );
  forEach(
    "github_response_seconds",
    "GitHub's response time in the last minute.",
    ({ scheduler }) => scheduler.responseSeconds,
  );

  const countQueued = (priority: Priority): number =>
    credentials.inUse().reduce((sum, { scheduler }) => sum + scheduler.countQueued(priority), 0);
  const queued = (): Record<string, number> => Object.fromEntries(PRIORITIES.map((each) => [each, countQueued(each)]));
  metrics.gauge("github_queued_calls", "Calls to GitHub that wait for their turn.", queued, "priority");
}
