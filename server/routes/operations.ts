import { BurnlineError } from "../../shared/errors.js";
import type { Metrics } from "../base/metrics.js";
import { jsonReply } from "../http/reply.js";
import type { RouteHandler } from "../router/route.js";

export const health: RouteHandler = { handle: () => jsonReply({ status: "ok" }) };

const NEEDS_PASSWORD =
  "Signing in does not open the metrics. Set a password beside access.github, and send that by HTTP Basic.";

export const signedOutMetrics: RouteHandler = {
  handle() {
    throw new BurnlineError("sign_in_required", NEEDS_PASSWORD, { status: 401 });
  },
};

export const prometheus = (metrics: Metrics): RouteHandler => ({
  async handle(_url, { login }) {
    // Anyone with a GitHub account may be able to sign in, and labels name owners.
    if (login) throw new BurnlineError("forbidden", NEEDS_PASSWORD, { status: 403 });
    return { headers: { "Content-Type": metrics.contentType }, body: Buffer.from(await metrics.text()) };
  },
});
