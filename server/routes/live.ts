import { whileAllowed } from "../access/recheck.js";
import { isTransient } from "../base/single-flight.js";
import type { RepoUrl, RouteHandler } from "../router/route.js";
import { type PlanDependencies, rateLimitFor } from "./plan-files.js";

/** A live stream opens after this long even if the repo's first poll has not ended. */
const FIRST_POLL_WAIT_MS = 1000;

/** Server-sent events that say when a repo's files may have changed. */
export function live(deps: PlanDependencies): RouteHandler<RepoUrl> {
  const { sourceOf, client, syncs, streams, clock } = deps;
  return {
    async handle({ repo }, viewer, request) {
      streams.checkCapacity();
      const scope = client.scopeOf(repo.name);
      const source = sourceOf(repo.name);
      const sync = syncs.use(scope, source);
      if (!sync.history.hasData) {
        const rateLimit = rateLimitFor(deps, request, repo, scope);
        const firstPoll = sync.refresh({ rateLimit });
        // A browser gives up for good on a refused stream, so an outage is no reason to refuse one. But a stream
        // keeps its repo polled, so a repo that may be made up must first be seen to exist.
        await (rateLimit ? firstPoll : clock.within(FIRST_POLL_WAIT_MS, firstPoll).catch(ignoreTransient));
      }
      const message = JSON.stringify({ repo: repo.name });
      return {
        stream: (response, headers) =>
          streams.open(response, headers, (send) => {
            const ifAllowed = whileAllowed(response, viewer, repo.name, clock);
            return syncs.subscribe(scope, source, () => ifAllowed(() => send(message)));
          }),
      };
    },
  };
}

function ignoreTransient(error: unknown): void {
  if (!isTransient(error)) throw error;
}
