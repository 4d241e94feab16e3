import { BurnlineError } from "../../shared/errors.js";
import { ownerOf } from "../../shared/github/owner-name.js";
import type { SilentChanges } from "../../shared/load/expire.js";
import type { ProjectState } from "../../shared/project/state.js";
import type { Allowlist } from "../access/allowlist.js";
import { fieldAt, isRecord, parseRecord } from "../base/json.js";
import type { Invalidator } from "../cache/invalidator.js";
import type { Config } from "../config/config.js";
import type { GitHubClient } from "../github/client.js";
import { jsonReply, type Reply } from "../http/reply.js";
import { readSignedBody } from "../http/signed-body.js";
import type { RouteHandler } from "../router/route.js";
import type { SourceOf } from "../sources/sources.js";
import type { SyncRegistry } from "../sync/registry.js";
import { readAfter } from "./project-deliveries.js";

export interface WebhookDependencies {
  readonly config: Pick<Config, "webhookSecret" | "commits" | "projects">;
  readonly allowlist: Allowlist;
  readonly client: GitHubClient;
  readonly invalidator: Invalidator;
  readonly syncs: SyncRegistry;
  readonly sourceOf: SourceOf;
}

/** The events that can change what is served. Others are ignored, so a hook that sends everything costs no quota. */
const RELEVANT_EVENTS = new Set(["issues", "pull_request", "milestone", "label", "sub_issues", "repository", "public"]);

/**
 * A delivery expires cached data, and what changed is then read from GitHub, so order and repeats do not matter.
 * Only an issue's deletion or transfer is taken from the delivery itself, as neither can be undone.
 */
export const webhook = ({
  config,
  allowlist,
  client,
  invalidator,
  syncs,
  sourceOf,
}: WebhookDependencies): RouteHandler => ({
  async handle(_url, _viewer, request) {
    if (!config.webhookSecret) {
      throw new BurnlineError("webhooks_off", "Webhooks are switched off. Set webhookSecret.", { status: 404 });
    }
    const payload = parsePayload(await readSignedBody(request, config.webhookSecret));
    const event = String(request.headers["x-github-event"] ?? "issues");
    const isRelevant = RELEVANT_EVENTS.has(event) || (config.commits && event === "push");
    const { repository } = payload;
    const projects = config.projects.filter(({ name }) => {
      const scope = client.scopeOf(name);
      const changes = readAfter(
        event,
        payload,
        syncs.keep(scope, sourceOf(name)).history.tracker.state as ProjectState,
      );
      if (changes) invalidator.expire(scope, changes);
      return changes;
    });
    if (!isRelevant || !isRecord(repository)) return refreshed(projects[0]?.name);

    const name = String(repository.full_name);
    const silent = silentChanges(event, payload);
    const allowed = [name, formerName(name, payload)].flatMap((each) => allowlist.find(each)?.name ?? []);
    for (const repo of new Set(allowed)) {
      invalidator.expire(client.scopeOf(repo), silent);
      if (event === "repository") invalidator.expire(client.scopeOf(ownerOf(repo)));
    }
    const renamed = Number.isInteger(repository.id) ? syncs.expireRenamed(String(repository.id), name, silent) : [];
    const repos = [...new Set([...allowed, ...renamed])];
    // A title is erased now, and not when someone next looks. GitHub waits only ten seconds for our answer.
    if (silent?.gone) for (const repo of repos) void syncs.use(client.scopeOf(repo), sourceOf(repo)).pollIfStored();
    return refreshed(repos[0] ?? projects[0]?.name);
  },
});

const refreshed = (name: string | undefined): Reply => jsonReply({ refreshed: name ?? null }, name ? 202 : 200);

/** What a delivery reports that leaves no event in GitHub's feed. */
function silentChanges(event: string, { action, issue }: Record<string, unknown>): SilentChanges | undefined {
  if (event === "repository" || event === "public") return { repo: true };
  if (event === "label" && action !== "created") return { issues: true };
  const number = fieldAt(issue, "number");
  const isGone = event === "issues" && (action === "deleted" || action === "transferred");
  return isGone && Number.isInteger(number) ? { gone: [Number(number)] } : undefined;
}

/** The name before the rename or transfer that the delivery reports. For any other delivery, the present name. */
function formerName(fullName: string, { changes }: Record<string, unknown>): string {
  const [owner, name] = fullName.split("/");
  const from = fieldAt(changes, "owner", "from");
  const formerOwner = fieldAt(from, "organization", "login") ?? fieldAt(from, "user", "login") ?? owner;
  return `${formerOwner}/${fieldAt(changes, "repository", "name", "from") ?? name}`;
}

function parsePayload(body: string): Record<string, unknown> {
  const payload = parseRecord(/^\s*\{/.test(body) ? body : (new URLSearchParams(body).get("payload") ?? ""));
  if (payload) return payload;
  const message = "The delivery is neither JSON nor a form with a payload. Check the webhook's content type.";
  throw new BurnlineError("bad_payload", message, { status: 400 });
}
