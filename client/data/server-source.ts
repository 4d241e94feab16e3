import { checkSnapshot } from "../../shared/snapshot/check.js";
import type { MilestoneSummary, SnapshotData } from "../../shared/snapshot/types.js";
import type { App } from "../app/types.js";
import { LOADING_POLL_MS, RETRY_MS, startPolling } from "./poller.js";
import { failureOf, request, requestJson, siteUrl } from "./request.js";
import { configuredRepos, type Source } from "./source.js";

/** A proxy may hold back a stream that looks open, so polling never quite stops. */
const BESIDE_STREAM_MS = 30_000;

/** The address of one of the server's routes, such as `api/repos.json`. */
export const serverRoute = ({ config }: App, path: string): string =>
  siteUrl(`${config.serverUrl?.replace(/\/$/, "")}/${path}`);

export function serverSource(app: App): Source {
  const apiUrl = app.config.apiUrl ?? serverRoute(app, "github");
  const get = <Value>(path: string): Promise<Value> => requestJson(serverRoute(app, `api/${path}`));
  const milestones = (repo: string): Promise<MilestoneSummary[]> => get(`${repo}/milestones.json`);
  const preview = async (repo: string, milestone: number | string): Promise<SnapshotData> =>
    checkSnapshot(await get(`${repo}/${milestone}/snapshot.json`));

  return {
    github: {
      apiUrl,
      async fetch(url) {
        // Behind a proxy that it was not told of, the server may be wrong about its own address.
        const reply = await request(url.replace(apiUrl, serverRoute(app, "github")));
        // 409 is how a repo with no commits answers.
        if (!reply.ok && reply.status !== 409) throw await failureOf(reply);
        return reply;
      },
    },
    milestones,
    preview,
    async repos() {
      const names = configuredRepos(app);
      // If the listing fails, `owner/*` stays, and the overview tries it again and says why.
      return `${names}`.includes("*") && !app.settings.repos ? get<string[]>("repos.json").catch(() => names) : names;
    },
    async reposOf(owner) {
      const all = await get<string[]>("repos.json");
      return all.filter((repo) => repo.toLowerCase().startsWith(`${owner.toLowerCase()}/`));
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
          const snapshot = await preview(repo, milestone);
          onChange({ snapshot, error: undefined });
          // A browser gives up for good on a stream that was refused.
          if (stream?.readyState === EventSource.CLOSED) listen(true);
          if (snapshot.history.loading) return LOADING_POLL_MS;
          return Math.max(app.pollMs(), stream?.readyState === EventSource.OPEN ? BESIDE_STREAM_MS : 0);
        } catch (error) {
          onChange({ error });
          return Math.min(app.pollMs(), RETRY_MS);
        }
      }

      function listen(visible: boolean): void {
        stream?.close();
        stream = visible && wantsStream ? new EventSource(serverRoute(app, `api/${repo}/live`)) : undefined;
        if (!stream) return;
        const source = stream;
        source.onmessage = () => poller.poll();
        source.onopen = () => {
          // Once it has been open, a break may mean an outage, and a return may follow missed changes.
          source.onopen = source.onerror = poller.poll;
        };
      }

      const poller = startPolling(step, listen);
      return poller.stop;
    },
  };
}
