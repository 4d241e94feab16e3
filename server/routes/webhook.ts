import { BurnlineError } from "../../shared/errors.js";
import type { Allowlist } from "../access/allowlist.js";
import { isRecord, parseRecord } from "../base/json.js";
import type { Invalidator } from "../cache/invalidator.js";
import type { Config } from "../config/config.js";
import type { GitHubClient } from "../github/client.js";
import { ownerOf } from "../github/credentials.js";
import { jsonReply } from "../http/reply.js";
import { readSignedBody } from "../http/signed-body.js";
import type { RouteHandler } from "../router/route.js";

export interface WebhookDependencies {
  readonly config: Pick<Config, "webhookSecret" | "commits">;
  readonly allowlist: Allowlist;
  readonly client: GitHubClient;
  readonly invalidator: Invalidator;
}

/** The events that can change what is served. Others are ignored, so a hook that sends everything costs no quota. */
const RELEVANT_EVENTS = new Set(["issues", "pull_request", "milestone", "label", "sub_issues", "repository", "public"]);

/** A delivery only expires cached data. What changed is then read from GitHub, so order and repeats do not matter. */
export const webhook = ({ config, allowlist, client, invalidator }: WebhookDependencies): RouteHandler => ({
  async handle(_url, _viewer, request) {
    if (!config.webhookSecret) {
      throw new BurnlineError("webhooks_off", "Webhooks are switched off. Set webhookSecret.", { status: 404 });
    }
    const { repository } = parsePayload(await readSignedBody(request, config.webhookSecret));
    const event = String(request.headers["x-github-event"] ?? "issues");
    const isRelevant = RELEVANT_EVENTS.has(event) || (config.commits && event === "push");
    const repo = isRelevant && isRecord(repository) ? allowlist.find(String(repository.full_name)) : undefined;
    if (repo) invalidator.expire(client.scopeOf(repo.name));
    if (repo && event === "repository") invalidator.expire(client.scopeOf(ownerOf(repo.name)));
    return jsonReply({ refreshed: repo?.name ?? null }, repo ? 202 : 200);
  },
});

function parsePayload(body: string): Record<string, unknown> {
  const payload = parseRecord(/^\s*\{/.test(body) ? body : (new URLSearchParams(body).get("payload") ?? ""));
  if (payload) return payload;
  const message = "The delivery is neither JSON nor a form with a payload. Check the webhook's content type.";
  throw new BurnlineError("bad_payload", message, { status: 400 });
}
