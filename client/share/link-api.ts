import { BurnlineError } from "../../shared/errors.js";
import type { PublicConfig } from "../../shared/view/public-config.js";
import { errorFromReply, REQUEST_TIMEOUT_MS, requestJson } from "../data/request.js";
import { serverRoute } from "../data/server-source.js";

/** A share link as the server lists it. `url` and `query` are null if it shows more than this viewer may see. */
export interface ShareLink {
  readonly id: string;
  readonly url: string | null;
  readonly plan: string;
  readonly query: string | null;
  readonly madeBy: "viewer" | "digest";
  readonly createdAt: string;
}

/** The share links of one repo or project. */
export function linkApi(config: PublicConfig, repo: string) {
  const route = (plan: string, rest = ""): string => serverRoute(config, `api/${repo}/${plan}/links${rest}`);

  async function write(method: "POST" | "DELETE", url: string): Promise<Response> {
    const headers = { "Content-Type": "application/json" };
    const signal = AbortSignal.timeout(REQUEST_TIMEOUT_MS);
    // Under the page's own policy, no-referrer, some browsers send "Origin: null", which the server refuses.
    const reply = await fetch(url, { method, headers, signal, referrerPolicy: "same-origin" }).catch(() => {
      const message = "The server could not be reached. Check the network, and try again.";
      throw new BurnlineError("unreachable", message, { status: 502, temporary: true });
    });
    if (!reply.ok) throw await errorFromReply(reply);
    return reply;
  }

  return {
    list: (plan: string): Promise<ShareLink[]> => requestJson(route(plan)),
    create: async (plan: string, query: URLSearchParams): Promise<ShareLink> =>
      (await write("POST", route(plan, `?${query}`))).json(),
    revoke: ({ plan, id }: ShareLink): Promise<unknown> => write("DELETE", route(plan, `/${id}`)),
  };
}
