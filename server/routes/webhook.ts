import { BurnlineError } from "../../shared/errors.js";
import { isRecord } from "../github/json.js";
import { readSignedBody } from "../http/signed-body.js";
import type { Router } from "./route.js";

/** The events that can change what is served. A hook that sends everything costs no more than one that does not. */
const TELLING_EVENTS = new Set(["issues", "pull_request", "milestone", "label", "sub_issues", "repository", "public"]);

/** A delivery only ever expires copies. What changed is then read from GitHub, so order and repeats do not matter. */
export const webhookRouter: Router = ({ context, allowlist }, path) => {
  if (path !== "/webhook") return undefined;
  const { webhookSecret, commits } = context.config;
  return {
    repo: null,
    isOpen: true,
    method: "POST",
    async answer(exchange) {
      if (!webhookSecret) {
        throw new BurnlineError("webhooks_off", "Webhooks are switched off. Set webhookSecret.", { status: 404 });
      }
      const { request } = exchange;
      const { repository } = parsePayload(await readSignedBody(request, webhookSecret));
      const event = String(request.headers["x-github-event"] ?? "issues");
      const isTelling = TELLING_EVENTS.has(event) || (commits && event === "push");
      const repo = isTelling && isRecord(repository) ? allowlist.find(String(repository.full_name)) : undefined;
      if (repo) context.reportChange(context.scopeOf(repo.name));
      if (repo && event === "repository") context.reportChange(context.scopeOf(repo.name.split("/")[0] as string));
      exchange.sendJson(repo ? 202 : 200, { refreshed: repo?.name ?? null });
    },
  };
};

function parsePayload(body: string): Record<string, unknown> {
  try {
    const payload: unknown = JSON.parse(/^\s*\{/.test(body) ? body : (new URLSearchParams(body).get("payload") ?? ""));
    if (isRecord(payload)) return payload;
  } catch {}
  const message = "The delivery is neither JSON nor a form with a payload. Check the webhook's content type.";
  throw new BurnlineError("bad_payload", message, { status: 400 });
}
