import { parseProjectName } from "../../shared/github/project-name.js";
import { checkSnapshot } from "../../shared/snapshot/check.js";
import type { MilestoneSummary, SnapshotData } from "../../shared/snapshot/types.js";
import type { PublicConfig } from "../../shared/view/public-config.js";
import { LOADING_POLL_MS, RETRY_MS, startPolling } from "./poller.js";
import { errorFromReply, request, requestJson, siteUrl } from "./request.js";
import type { Source, SourceOptions } from "./source.js";
import { configuredRepos, pollIntervalMs } from "./source-settings.js";

/** A proxy may buffer a stream that looks open, so the page still polls, though less often. */
const POLL_WHILE_STREAMING_MS = 30_000;

/** The address of one of the server's routes, such as `api/repos.json`. */
export const serverRoute = (config: PublicConfig, path: string): string =>
  siteUrl(`${config.serverUrl?.replace(/\/$/, "")}/${path}`);

/** Reads Snapshots from a Burnline server, and fetches one again when the server's live stream reports a change. */
export function serverSource({ config, settings, now }: SourceOptions): Source {
  const pollMs = pollIntervalMs(config, settings());
  const apiUrl = config.apiUrl ?? serverRoute(config, "github");
  const get = <Value>(path: string): Promise<Value> => requestJson(serverRoute(config, `api/${path}`));
  const milestones = async (repo: string): Promise<MilestoneSummary[]> =>
    parseProjectName(repo)
      ? (await import("./iterations.js")).asMilestones(await get(`${repo}/iterations.json`), now())
      : get(`${repo}/milestones.json`);
  const fetchSnapshot = async (repo: string, milestone: number | string): Promise<SnapshotData> =>
    checkSnapshot(await get(`${repo}/${milestone}/snapshot.json`));

  return {
    github: {
      apiUrl,
      async fetch(url) {
        // Behind a proxy that it was not told of, the server may be wrong about its own address.
        const reply = await request(url.replace(apiUrl, serverRoute(config, "github")));
        // 409 is how a repo with no commits answers.
        if (!reply.ok && reply.status !== 409) throw await errorFromReply(reply);
        return reply;
      },
    },
    milestones,
    snapshot: fetchSnapshot,
    async repos() {
      const names = configuredRepos(config, settings());
      // If the listing fails, `owner/*` stays, and the overview tries it again and says why.
      if (!`${names}`.includes("*") || settings().repos) return names;
      return get<string[]>("repos.json").then(
        (repos) => [...repos, ...names.filter(parseProjectName)],
        () => names,
      );
    },
    watch({ repo, milestone }, onChange, wantsStream) {
      let stream: EventSource | undefined;

      async function step(): Promise<number> {
        // The picker can do without its list, and the chart need not wait for it.
        milestones(repo).then(
          (found) => onChange({ milestones: found }),
          () => {},
        );
        try {
          const snapshot = await fetchSnapshot(repo, milestone);
          onChange({ snapshot, error: undefined });
          // A browser gives up for good on a stream that was refused.
          if (stream?.readyState === EventSource.CLOSED) listen(true);
          if (snapshot.history.loading) return LOADING_POLL_MS;
          return Math.max(pollMs, stream?.readyState === EventSource.OPEN ? POLL_WHILE_STREAMING_MS : 0);
        } catch (error) {
          onChange({ error });
          return Math.min(pollMs, RETRY_MS);
        }
      }

      function listen(visible: boolean): void {
        stream?.close();
        stream = visible && wantsStream ? new EventSource(serverRoute(config, `api/${repo}/live`)) : undefined;
        if (!stream) return;
        const source = stream;
        source.onmessage = () => poller.poll();
        source.onopen = () => {
          // After the first open, an error may mean an outage and a reconnect may follow missed changes, so both poll.
          source.onopen = source.onerror = poller.poll;
        };
      }

      const poller = startPolling(step, listen);
      return poller.stop;
    },
  };
}
